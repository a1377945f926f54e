package io.drl.vertx.impl.cluster;

import io.drl.vertx.codecs.Envelope;
import io.drl.vertx.codecs.Item;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The receiving half of a link: it puts frames in order, drops repeats, and knows when an
 * acknowledgement is due. Owned by the member's thread.
 */
final class LinkReceiver {
  /** After this many frames the sender's window matters more than saving a bare acknowledgement. */
  private static final int ACK_EVERY = 8;

  private final long ackDelay;
  private final Map<Long, List<Item>> arrived = new HashMap<>();
  private long taken;
  private long acknowledged;
  private long ackAt = Long.MAX_VALUE;

  LinkReceiver(Settings settings) {
    this.ackDelay = settings.ackDelay();
  }

  void offer(long sequence, List<Item> items, long now) {
    if (sequence <= taken) {
      ackAt = now;
    } else if (sequence <= taken + LinkSender.WINDOW_FRAMES) {
      arrived.putIfAbsent(sequence, items);
    }
  }

  /** Whether the next frame in order has come, and holds an application message. */
  boolean nextHasMessage() {
    return arrived.getOrDefault(taken + 1, List.of()).stream()
        .anyMatch(
            item -> item instanceof Item.Mail mail && mail.envelope() instanceof Envelope.App);
  }

  /** The items of the next frame in order, if it has come. */
  @Nullable List<Item> take(long now) {
    List<Item> items = arrived.isEmpty() ? null : arrived.remove(taken + 1);
    if (items != null) {
      taken++;
      // A few oversized frames fill the sender's window as well, and a marker may be a leaver's
      // last.
      boolean urgent =
          taken - acknowledged >= ACK_EVERY
              || (!items.isEmpty() && items.get(items.size() - 1) instanceof Item.Marker)
              || (items.size() == 1 && PendingFrame.weigh(items.get(0)) > PendingFrame.MOST_BYTES);
      ackAt = Math.min(ackAt, urgent ? now : now + ackDelay);
    }
    return items;
  }

  long ackAt() {
    return ackAt;
  }

  /** The acknowledgement for a frame that is about to leave. */
  long acknowledge() {
    ackAt = Long.MAX_VALUE;
    acknowledged = taken;
    return taken;
  }
}
