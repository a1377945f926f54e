package io.drl.vertx.impl.cluster;

import io.drl.vertx.codecs.Envelope;
import io.drl.vertx.codecs.Gossip;
import io.drl.vertx.codecs.Item;
import io.drl.vertx.codecs.Payload;
import java.util.ArrayList;
import java.util.List;

/** The items of one frame, from the first being queued until the frame is acknowledged. */
final class PendingFrame {
  /** A frame stays within this many bytes, unless a single item is larger. */
  static final int MOST_BYTES = 64 * 1024;

  private static final int ITEM_BYTES = 32;
  private static final int REFOB_BYTES = 48;

  /** The objects around a message's bytes, and around each refob that it carries, on the heap. */
  private static final int MESSAGE_BYTES = 112;

  private static final int CARRIED_BYTES = 96;

  final List<Item> items = new ArrayList<>();
  long bytes;

  /** When it was first transmitted, and whether it has been again. */
  long sentAt;

  boolean repeated;

  /** About what an item takes, on the wire or in a buffer. */
  static long weigh(Item item) {
    if (item instanceof Item.Mail mail) {
      return mail.envelope() instanceof Envelope.App app
          ? weigh(app)
          : ITEM_BYTES + weigh(mail.envelope());
    } else if (item instanceof Item.Fence fence) {
      return ITEM_BYTES + (long) Long.BYTES * fence.nodes().size();
    } else if (item instanceof Item.News news) {
      return ITEM_BYTES + weigh(news.gossip());
    } else if (item instanceof Item.Trial trial) {
      return ITEM_BYTES + REFOB_BYTES * trial.message().size();
    } else if (item instanceof Item.Shards shards) {
      return ITEM_BYTES + shards.message().bytes();
    }
    return ITEM_BYTES + REFOB_BYTES;
  }

  /** Both ends of a link count credit by this, so it is part of wire format 2. */
  static long weigh(Envelope.App app) {
    long payload = app.payload() instanceof Payload bytes ? bytes.size() : 0;
    return MESSAGE_BYTES + payload + (long) CARRIED_BYTES * app.carried().size();
  }

  private static long weigh(Envelope envelope) {
    if (envelope instanceof Envelope.Release release) {
      return (long) REFOB_BYTES * release.created().size();
    } else if (envelope instanceof Envelope.Info info) {
      return (long) REFOB_BYTES * info.created().size();
    }
    return 0;
  }

  private static long weigh(Gossip gossip) {
    if (gossip instanceof Gossip.Interest interest) {
      return (long) ITEM_BYTES * interest.held().size();
    } else if (gossip instanceof Gossip.Finalized finalized) {
      return (long) ITEM_BYTES * finalized.receptionists().size();
    }
    Gossip.Part part = (Gossip.Part) gossip;
    long bytes =
        (long) REFOB_BYTES * part.facts().size() + (long) ITEM_BYTES * part.dropped().size();
    for (Gossip.Fact fact : part.facts()) {
      if (fact instanceof Gossip.Outbound outbound) {
        bytes += (long) REFOB_BYTES * outbound.facts().createdUsing().size();
      } else if (fact instanceof Gossip.Exile exile) {
        bytes += (long) Long.BYTES * exile.nodes().size();
      }
    }
    return bytes;
  }
}
