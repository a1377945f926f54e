package io.drl.vertx.impl.actor;

import io.drl.vertx.codecs.ShardMessage;
import io.drl.vertx.impl.loop.Addresses;
import io.drl.vertx.impl.payload.Signal;
import io.drl.vertx.impl.stream.WriteTarget;
import io.drl.vertx.impl.tracing.SendSpan;
import io.vertx.core.Future;

/** Writes to a key. Thread-safe. */
record KeyWriteTarget<M>(KeyRef<M> ref) implements WriteTarget<M> {

  @Override
  public void write(M message, int batch) {
    SendSpan span = KeySend.send(ref.node(), ref, message, batch, 0);
    if (span != null) {
      span.end(null);
    }
  }

  @Override
  public Future<Signal.Receipt> flush(int batch) {
    return ref.<Signal.Receipt, Signal>askFor(replyTo -> new Signal.Flush(replyTo, batch), 0);
  }

  @Override
  public <T> Future<T> forCaller(Future<T> outcome) {
    Callers callers = ref.node().callers;
    return callers.forCaller(callers.awakeCaller(), outcome, Hold.Reason.WRITE);
  }

  @Override
  public int capacity() {
    return UNKNOWN;
  }

  @Override
  public boolean isBusy() {
    Node node = ref.node();
    long holder = node.sharding.destination(ref);
    return holder != 0
        && holder != node.id
        && node.remoting().isBusy(Addresses.shard(holder, ShardMessage.shardOf(ref.key())));
  }

  @Override
  public void release() {
    // A key reference keeps nothing.
  }
}
