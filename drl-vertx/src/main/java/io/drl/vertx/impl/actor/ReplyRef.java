package io.drl.vertx.impl.actor;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.impl.monitoring.UsageLog;
import io.drl.vertx.impl.payload.FailedAnswer;
import io.drl.vertx.impl.payload.Signal;
import io.drl.vertx.impl.protocol.OwnedReply;
import io.vertx.core.streams.WriteStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** The handle of a reply reference, which takes one answer. Guarded like any handle. */
final class ReplyRef<M> extends ActorRefImpl<M> {
  private final long ask;

  ReplyRef(Node node, Address asker, long ask) {
    super(node, asker);
    this.ask = ask;
  }

  @Override
  public long askId() {
    return ask;
  }

  @Override
  public void fail(Throwable cause) {
    Objects.requireNonNull(cause, "fail() needs a cause");
    if (takesFailures()) {
      Send.along(this, new FailedAnswer(cause), 0);
    } else {
      usableOwner(true, null);
      UsageLog.logged(
          new IllegalStateException(
              "The asker's node has only wire format 1, so its ask fails without this cause. Upgrade drl-vertx there.",
              cause));
      release();
    }
  }

  @Override
  public WriteStream<M> writeStream() {
    throw UsageLog.logged(
        new IllegalStateException(
            describe(null)
                + " is a reply reference, which takes one answer. For a stream of them, have the asker send an actor's own reference."));
  }

  /** Whether the asker can be told a cause. A node on wire format 1 learns only that it is over. */
  private boolean takesFailures() {
    return target.node() == node.id || !node.remoting().isOnFormatOne(target.node());
  }

  /** Answers, or else releases, for an awake owner whose code does not. On the owner's loop. */
  void answer(Signal signal) {
    if (owner() instanceof RefobOwner owner && takesFailures()) {
      Object payload =
          target.node() == node.id ? signal : RefTransfer.encode(node, target, signal, null);
      Send.post(this, owner, signal, null, payload);
    } else {
      releaseNow();
    }
  }

  /** Runs an action once this is no open reply reference. Inside a step, or before the next. */
  void whenDone(Runnable action) {
    if (isOpenReply() && refob() instanceof OwnedReply reply) {
      reply.whenDone(action);
    } else {
      action.run();
    }
  }

  /** Those of some handles that have not been answered, passed on or released. */
  static List<ReplyRef<?>> openAmong(List<ActorRefImpl<?>> handles) {
    List<ReplyRef<?>> open = new ArrayList<>();
    for (ActorRefImpl<?> each : handles) {
      if (each instanceof ReplyRef<?> reply && reply.isOpenReply()) {
        open.add(reply);
      }
    }
    return open;
  }
}
