package io.drl.vertx.impl.actor;

import io.drl.vertx.ActorRef;
import io.drl.vertx.NoReplyException;
import io.drl.vertx.codecs.Address;
import io.drl.vertx.impl.host.ActorDeployment;
import io.drl.vertx.impl.monitoring.UsageLog;
import io.drl.vertx.impl.payload.FailedAnswer;
import io.drl.vertx.impl.payload.Signal;
import io.drl.vertx.impl.protocol.OwnedReply;
import io.vertx.core.Promise;
import io.vertx.core.streams.WriteStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** The handle of a reply reference, which takes one answer. Guarded like any handle. */
final class ReplyRef<M> extends ActorRefImpl<M> {
  /**
   * How long another answer may follow one that a full link has refused, or that outside code could
   * not send.
   */
  private static final long RETRY_MILLIS = 1_000;

  private final long ask;

  /** Whether the ask's own request brings or has brought this copy, so that no actor has had it. */
  boolean inRequest;

  /**
   * Whether this is the asker's copy, and the request is being sent as the first message to have
   * it.
   */
  boolean sendsRequest;

  boolean copied;

  private byte unsentAnswers;

  ReplyRef(Node node, Address asker, long ask) {
    super(node, asker);
    this.ask = ask;
  }

  @Override
  public long askId() {
    return ask;
  }

  @Override
  public void tell(M answer) {
    try {
      super.tell(
          Objects.requireNonNull(
              answer, "An answer cannot be null. Map a Future<Void> to a value, such as true."));
    } catch (RuntimeException unsent) {
      failUnlessAnswered(unsent);
      throw unsent;
    }
  }

  /**
   * The exception may end in a callback that nobody looks at, but the caller may also send another
   * answer.
   */
  private void failUnlessAnswered(RuntimeException unsent) {
    if (!(owner() instanceof RefobOwner owner)
        || isReleaseRequested()
        || isSpent()
        || (owner instanceof ActorCell actor && !actor.isAwakeHere())) {
      return;
    }
    int attempt = ++unsentAnswers;
    Promise<Void> over = Promise.promise();
    Runnable fail =
        () ->
            owner.perform(
                () -> {
                  if (attempt == unsentAnswers && isOpenReply() && refob() != null) {
                    answer(
                        new FailedAnswer(
                            new NoReplyException(
                                "The request was handled, but its answer could not be sent: "
                                    + unsent,
                                unsent)));
                  }
                  over.complete();
                });
    Runnable afterCaller = fail;
    if (owner instanceof ActorCell actor) {
      Hold.start(actor, over.future(), Hold.Reason.FUTURE);
      ActorDeployment deployment = actor.deployment();
      afterCaller = () -> deployment.later(fail);
    }
    boolean linkFull = target.node() != node.id && !node.remoting().hasRoom(target, true);
    owner.loop.executor.schedule(linkFull || !owner.isActor() ? RETRY_MILLIS : 0, afterCaller);
  }

  @Override
  public void fail(Throwable cause) {
    Objects.requireNonNull(cause, "fail() needs a cause");
    if (takesFailures()) {
      Send.along(
          this,
          new FailedAnswer(
              cause instanceof NoReplyException inner && inner.isUndelivered()
                  ? new NoReplyException(
                      "The request was handled, and failed: " + inner.getMessage(), inner)
                  : cause),
          0);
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
  public ActorRef<M> share() {
    copied = true;
    return super.share();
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
    if (owner() instanceof RefobOwner owner && Undelivered.canRead(node, target, signal)) {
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
