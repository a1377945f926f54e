package io.drl.vertx.impl.actor;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.ShardMessage;
import io.drl.vertx.impl.loop.Addresses;
import io.drl.vertx.impl.payload.Signal;
import io.drl.vertx.impl.tracing.SendSpan;
import java.lang.ref.Reference;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Checks, traces and encodes a message for a key on the calling thread, and gives it to the region.
 * Stateless.
 */
final class KeySend {

  private KeySend() {}

  /**
   * Sends a message, and returns its span for the caller to end, if it is part of a trace.
   *
   * @param batch as in {@link RefTransfer#batch}
   * @param deadline of its ask, or 0
   */
  static @Nullable SendSpan send(
      Node node, KeyRef<?> to, Object message, int batch, long deadline) {
    Objects.requireNonNull(message, "A message cannot be null");
    RefTransfer transfer = RefTransfer.examine(node, message);
    SendSpan span =
        node.tracer == null || message instanceof Signal
            ? null
            : SendSpan.begin(node.tracer, node.host.vertx().getOrCreateContext(), to, message);
    if (batch != 0 || span != null) {
      transfer = transfer == null ? RefTransfer.bare(node, message) : transfer;
      transfer.batch = batch;
      transfer.headers = span == null ? null : span.headers();
    }
    try {
      route(node, to, message, transfer, deadline);
    } catch (RuntimeException e) {
      if (span != null) {
        span.end(e);
      }
      throw e;
    }
    return span;
  }

  /** The route may change before the step, and then the message is encoded later, or in vain. */
  private static void route(
      Node node, KeyRef<?> to, Object message, @Nullable RefTransfer transfer, long deadline) {
    Sharding sharding = node.sharding;
    boolean exempt = message instanceof Signal;
    long likely = sharding.isClustered() ? sharding.destination(to) : 0;
    Object content = transfer == null ? message : transfer;
    if (likely != 0 && likely != node.id) {
      Address shard = Addresses.shard(likely, ShardMessage.shardOf(to.key()));
      if (!exempt) {
        node.remoting().requireRoom(shard, false);
      }
      content = RefTransfer.encode(node, shard, message, transfer);
    }
    KeyDelivery delivery = KeyDelivery.of(node, to, content, transfer, deadline);
    boolean hasReferences = transfer != null && !transfer.isBare();
    node.inOneStep(
        hasReferences ? node.callers.currentActor() : null,
        true,
        () -> {
          sharding.send(delivery, exempt);
          return delivery;
        });
    if (hasReferences) {
      node.refCleaner.paced.ownerRan();
    }
    Reference.reachabilityFence(message);
  }
}
