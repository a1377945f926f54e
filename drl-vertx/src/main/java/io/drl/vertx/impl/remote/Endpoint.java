package io.drl.vertx.impl.remote;

import io.drl.vertx.codecs.Frame;
import io.drl.vertx.codecs.FrameCodec;
import io.drl.vertx.impl.host.Host;
import io.drl.vertx.impl.host.LoopExecutor;
import io.vertx.core.Future;
import io.vertx.core.Handler;
import io.vertx.core.eventbus.DeliveryOptions;
import io.vertx.core.eventbus.Message;
import io.vertx.core.eventbus.MessageConsumer;
import io.vertx.core.eventbus.MessageConsumerOptions;
import io.vertx.core.eventbus.MessageProducer;
import io.vertx.core.eventbus.ReplyException;
import io.vertx.core.eventbus.ReplyFailure;
import io.vertx.core.shareddata.LocalMap;
import io.vertx.core.shareddata.Shareable;
import io.vertx.core.tracing.TracingPolicy;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A Vert.x instance's one address on the clustered event bus, and its way to the others. It
 * outlives each actor system, so that a closed one can still tell peers that missed its goodbye.
 * Owned by the link thread.
 */
final class Endpoint implements Shareable {
  private static final String ADDRESS_PREFIX = "drl.node.";

  /** Above a link's window, so that only repeats for a peer that reads nothing are held back. */
  private static final long MOST_UNWRITTEN = 4 << 20;

  /** The bus logs each failed connection, and would try one for every frame. */
  private static final long PAUSE_AFTER_FAILURE_MILLIS = 100;

  /** A link must outlive a write whose end the bus never reports. */
  private static final long STUCK_NANOS = TimeUnit.SECONDS.toNanos(30);

  /** The bus asks the cluster manager where an address is, which can wait for a paused member. */
  private static final int LOOK_UP_THREADS = 8;

  final LoopExecutor executor;
  private final Host host;
  private final Map<String, Route> routes = new HashMap<>();
  private Handler<Message<Frame>> receiver = message -> {};
  private Consumer<String> vacant = nodeId -> {};
  private @Nullable Future<Void> listening;

  private Endpoint(Host host) {
    this.host = host;
    executor = host.lastLoopWithOwnWorkers("drl-link", LOOK_UP_THREADS);
    host.vertx().eventBus().registerCodec(new FrameCodec());
  }

  /** The endpoint of a Vert.x instance. For any thread. */
  static Endpoint of(Host host) {
    LocalMap<String, Endpoint> kept = host.vertx().sharedData().getLocalMap("__drl");
    return kept.computeIfAbsent("endpoint", key -> new Endpoint(host));
  }

  /**
   * Replaces the receiver of frames, and completes once other nodes can find this one.
   *
   * @param whenVacant hears of the ids at which a frame has found nobody listening
   */
  Future<Void> listen(String nodeId, Handler<Message<Frame>> next, Consumer<String> whenVacant) {
    vacant = whenVacant;
    receiver = next;
    if (listening == null || listening.failed()) {
      MessageConsumer<Frame> consumer =
          host.consumer(
              executor.context(),
              new MessageConsumerOptions()
                  .setAddress(ADDRESS_PREFIX + nodeId)
                  // The links' windows bound it. The default of 1,000 is too few for many peers.
                  .setMaxBufferedMessages(Integer.MAX_VALUE)
                  .setTracingPolicy(TracingPolicy.IGNORE));
      listening =
          consumer
              .handler(message -> receiver.handle(message))
              .completion()
              .onFailure(failure -> consumer.unregister());
    }
    return listening;
  }

  /** Sends a frame, or drops it if the way is blocked, and says which. The link repeats it. */
  boolean send(String nodeId, byte[] frame) {
    return routes
        .compute(nodeId, (id, route) -> route == null || route.isStuck() ? new Route(id) : route)
        .send(frame);
  }

  /** Forgets the ways to all other nodes than these. */
  void retain(Collection<String> nodeIds) {
    routes
        .entrySet()
        .removeIf(to -> to.getValue().unwritten == 0 && !nodeIds.contains(to.getKey()));
  }

  private final class Route {
    private final String nodeId;
    private final MessageProducer<byte[]> producer;
    private long unwritten;
    private long writtenAt;
    private boolean paused;

    Route(String nodeId) {
      this.nodeId = nodeId;
      producer =
          host.vertx()
              .eventBus()
              .sender(
                  ADDRESS_PREFIX + nodeId,
                  new DeliveryOptions()
                      .setCodecName(FrameCodec.NAME)
                      .setTracingPolicy(TracingPolicy.IGNORE));
    }

    boolean isStuck() {
      return unwritten > MOST_UNWRITTEN && System.nanoTime() - writtenAt > STUCK_NANOS;
    }

    boolean send(byte[] frame) {
      if (paused || unwritten > MOST_UNWRITTEN) {
        return false;
      }
      Future<Void> written;
      try {
        written = producer.write(frame);
      } catch (IllegalStateException busClosed) {
        return false;
      }
      int size = frame.length;
      unwritten += size;
      writtenAt = System.nanoTime();
      written.onComplete((ignored, failure) -> ended(size, failure));
      return true;
    }

    private void ended(int size, @Nullable Throwable failure) {
      if (!executor.inThread()) {
        executor.execute(() -> ended(size, failure));
        return;
      }
      unwritten -= size;
      if (failure instanceof ReplyException reply) {
        if (reply.failureType() == ReplyFailure.NO_HANDLERS) {
          vacant.accept(nodeId);
        }
      } else if (failure != null && !paused) {
        paused = true;
        executor.schedule(PAUSE_AFTER_FAILURE_MILLIS, () -> paused = false);
      }
    }
  }
}
