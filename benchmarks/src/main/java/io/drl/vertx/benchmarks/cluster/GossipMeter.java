package io.drl.vertx.benchmarks.cluster;

import io.drl.vertx.codecs.Frame;
import io.drl.vertx.codecs.Item;
import io.drl.vertx.codecs.WireFormat;
import io.vertx.core.Vertx;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Counts the encoded bytes of the gossip that one node sends, and its frames that carry anything.
 * Thread-safe.
 */
final class GossipMeter {
  private final Map<Long, Long> lastSequence = new HashMap<>();
  private long bytes;
  private long framesWithItems;

  /** Reads along on the event bus, where frames are the only byte arrays that this node sends. */
  static GossipMeter on(Vertx vertx) {
    GossipMeter meter = new GossipMeter();
    vertx
        .eventBus()
        .addOutboundInterceptor(
            delivery -> {
              if (delivery.body() instanceof byte[] frame
                  && WireFormat.decode(frame) instanceof Frame.Data data) {
                meter.count(data);
              }
              delivery.next();
            });
    return meter;
  }

  synchronized long bytes() {
    return bytes;
  }

  synchronized long framesWithItems() {
    return framesWithItems;
  }

  /** A frame that is sent again counts once. */
  private synchronized void count(Frame.Data data) {
    if (data.sequence() > lastSequence.getOrDefault(data.to(), 0L)) {
      lastSequence.put(data.to(), data.sequence());
      framesWithItems += data.items().isEmpty() ? 0 : 1;
      List<Item> gossip = data.items().stream().filter(Item.News.class::isInstance).toList();
      if (!gossip.isEmpty()) {
        bytes +=
            WireFormat.encode(
                    new Frame.Data(
                        data.from(), data.fromId(), data.to(), data.ack(), data.sequence(), gossip))
                .length;
      }
    }
  }
}
