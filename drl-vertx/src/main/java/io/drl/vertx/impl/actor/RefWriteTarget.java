package io.drl.vertx.impl.actor;

import io.drl.vertx.ActorRef;
import io.drl.vertx.impl.monitoring.UsageLog;
import io.drl.vertx.impl.payload.Signal;
import io.drl.vertx.impl.stream.WriteTarget;
import io.drl.vertx.impl.tracing.SendSpan;
import io.vertx.core.Future;

/** Writes along a handle that is the stream's own. Thread-safe, as far as that handle is. */
record RefWriteTarget<M>(ActorRefImpl<M> ref, int capacity) implements WriteTarget<M> {

  RefWriteTarget(ActorRefImpl<M> ref) {
    this(
        ref,
        ref.target.node() != ref.node.id
            ? UNKNOWN
            : ref.node.capacities.getOrDefault(ref.target, 0));
  }

  @Override
  public void write(M message, int batch) {
    if (isRemote() && ref.node.remoting().isOnFormatOne(ref.target.node())) {
      throw UsageLog.logged(
          new IllegalStateException(
              "The node of %s has only wire format 1, which has no write streams. Upgrade drl-vertx there, or pace the messages with ask()."
                  .formatted(ref.target)));
    }
    SendSpan span =
        Send.along(ref, message, capacity != 0 ? batch : 0); // nothing else can be refused
    if (span != null) {
      span.end(null);
    }
  }

  @Override
  @SuppressWarnings("unchecked") // the target's runtime takes it, whatever the actor does
  public Future<Signal.Receipt> flush(int batch) {
    // The writer has not made this call, so it is no error of use.
    if ((ref.owner() instanceof ActorCell writer && !writer.isAwakeHere())
        || (!ref.isDeferred() && ref.refob() == null)) {
      return Future.failedFuture("The writer has stopped.");
    }
    return ((ActorRef<Object>) ref)
        .<Signal.Receipt>ask(replyTo -> new Signal.Flush(replyTo, batch), 0);
  }

  @Override
  public <T> Future<T> forCaller(Future<T> outcome) {
    Callers callers = ref.node.callers;
    return callers.forCaller(callers.awakeCaller(), outcome, Hold.Reason.WRITE);
  }

  @Override
  public boolean isBusy() {
    return isRemote() && ref.node.remoting().isBusy(ref.target);
  }

  @Override
  public void release() {
    ref.release();
  }

  private boolean isRemote() {
    return ref.target.node() != ref.node.id;
  }
}
