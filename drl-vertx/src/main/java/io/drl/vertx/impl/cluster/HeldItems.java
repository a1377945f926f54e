package io.drl.vertx.impl.cluster;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Envelope;
import io.drl.vertx.codecs.Item;
import io.drl.vertx.codecs.Payload;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What has arrived on one link and must wait: messages with a refob to a node whose Hello has not
 * come, and what may not overtake those. Owned by the member's thread.
 */
final class HeldItems {
  /** Stands for all roots and outside code of the sending node, which cannot be told apart. */
  private static final long OUTSIDE = 1;

  private List<Item> items = new ArrayList<>(0);

  /** The senders of the held messages, by target. */
  private final Map<Address, Set<Long>> senders = new HashMap<>(0);

  private final Set<Long> everySender = new HashSet<>(0);
  private long bytes;

  boolean isEmpty() {
    return items.isEmpty();
  }

  long bytes() {
    return bytes;
  }

  void add(Item item) {
    items.add(item);
    bytes += PendingFrame.weigh(item);
    if (item instanceof Item.Mail mail && mail.envelope() instanceof Envelope.App app) {
      senders.computeIfAbsent(app.target(), target -> new HashSet<>()).add(senderOf(app));
      everySender.add(senderOf(app));
    }
  }

  /** Empties this, and returns what it held in order. */
  List<Item> takeAll() {
    List<Item> taken = items;
    items = new ArrayList<>(0);
    senders.clear();
    everySender.clear();
    bytes = 0;
    return taken;
  }

  /**
   * Whether an item must stay behind those that are held.
   *
   * @param format of the link. In 1, a message along an outside reference may be any actor's.
   */
  boolean precede(Item item, int format) {
    if (items.isEmpty()) {
      return false;
    }
    if (!(item instanceof Item.Mail mail)) {
      // A Release that waits at its target for a held message must count before the purge, and a
      // route is not drained while a message on it is held.
      return item instanceof Item.Marker || item instanceof Item.Shards;
    }
    if (mail.envelope() instanceof Envelope.App app) {
      Set<Long> before = senders.getOrDefault(app.target(), Set.of());
      long sender = senderOf(app);
      return before.contains(sender)
          || (format == 1 && !before.isEmpty() && (sender == OUTSIDE || before.contains(OUTSIDE)));
    }
    // An actor's last messages come before the news of its stop.
    return mail.envelope() instanceof Envelope.Stopped stopped
        && everySender.contains(key(stopped.actor()));
  }

  private static long senderOf(Envelope.App app) {
    long named = app.payload() instanceof Payload payload ? payload.sender() : 0;
    Address owner = app.via().owner();
    return key(named == 0 ? owner : new Address(owner.node(), named));
  }

  private static long key(Address sender) {
    return sender.isRoot() ? OUTSIDE : sender.serial();
  }
}
