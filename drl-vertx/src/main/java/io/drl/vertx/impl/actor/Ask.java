package io.drl.vertx.impl.actor;

import io.drl.vertx.ActorRef;
import io.drl.vertx.NoReplyException;
import io.drl.vertx.codecs.Address;
import io.drl.vertx.impl.host.Contexts;
import io.drl.vertx.impl.host.StackRoom;
import io.drl.vertx.impl.tracing.SendSpan;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One question that waits for its answer. Guarded like the facts of its asker. */
final class Ask extends AskDeadlines.Entry {
  static final String OVER = "The ask was answered already, or has failed.";
  static final String CLOSED = "The actor system closed before an answer came.";

  private static final AtomicLong IDS = new AtomicLong();

  /** How long before its timeout an ask begins to find out why no answer comes. */
  private static final long SEARCH_MILLIS = 500;

  final long id = IDS.incrementAndGet();

  /** An address, or a reference to a key. */
  private final Object target;

  private final RefobOwner asker;

  private final Promise<Object> answer;
  private java.util.concurrent.@Nullable Future<?> timer;

  private @Nullable List<Runnable> whenEnded;
  private long timeoutMillis;

  /** Why a copy that was passed on has given no answer. */
  @Nullable Throwable remark;

  /** Whether the request is the application's, and has been made. */
  private volatile boolean explained;

  private Ask(RefobOwner asker, Object target, Promise<Object> answer) {
    this.asker = asker;
    this.target = target;
    this.answer = answer;
  }

  /** Sends a request along a handle that the caller may use. */
  static <M, R> Future<R> send(
      ActorRefImpl<M> via, Function<ActorRef<R>, M> request, long timeoutMillis) {
    return send(
        via.node, via.target, request, timeoutMillis, message -> Send.along(via, message, 0));
  }

  static void checkArguments(Function<?, ?> request, long timeoutMillis) {
    Objects.requireNonNull(request, "request");
    if (timeoutMillis < 0) {
      throw new IllegalArgumentException(
          "The timeout must be milliseconds, or 0 for none, not " + timeoutMillis);
    }
  }

  /** Makes a request, and has it sent by a function that gives its span. */
  @SuppressWarnings("unchecked") // the answer comes through an ActorRef<R>
  static <M, R> Future<R> send(
      Node node,
      Object target,
      Function<ActorRef<R>, M> request,
      long timeoutMillis,
      Function<M, @Nullable SendSpan> sender) {
    StackRoom.require();
    if (node.state.isClosed()) {
      return Future.failedFuture(NoReplyException.undelivered(CLOSED, null));
    }
    // An outside reference works anywhere, but only an awake actor can own the answer.
    RefobOwner asker = node.callers.awakeCaller();
    ActorCell held = asker instanceof ActorCell cell ? cell : Callers.awakeActor();
    Ask ask = new Ask(asker, target, held != null ? Promise.promise() : node.host.promise());
    Future<Object> result =
        held != null ? Hold.start(held, ask.answer.future(), Hold.Reason.ASK) : ask.answer.future();
    ReplyRef<R> replyTo = new ReplyRef<>(node, asker.address(), ask.id);
    replyTo.reserveFor(asker);
    asker.perform(() -> ask.open(replyTo, timeoutMillis));
    try {
      M message = request.apply(replyTo);
      ask.explained = !DeadLetters.isInternal(message);
      replyTo.sendsRequest = !replyTo.copied;
      if (ask.targetNode() != node.id && ask.targetNode() != 0) {
        asker.perform(() -> ask.failIfLost(replyTo.sendsRequest));
      }
      SendSpan span = sender.apply(message);
      if (span != null) {
        ask.answer.future().onComplete((answer, failure) -> span.end(failure));
      }
    } finally {
      // If the request was not sent this is the last copy, and releasing it ends the ask.
      replyTo.release();
    }
    return (Future<R>) result;
  }

  private void open(ActorRefImpl<?> replyTo, long timeoutMillis) {
    replyTo.self(asker);
    asker.addAsk(this);
    this.timeoutMillis = timeoutMillis;

    if (asker instanceof OutsideOwner outside && outside.isClosed()) {
      asker.failAsk(id, new NoReplyException(CLOSED));
    } else if (timeoutMillis > 0
        && !asker.loop.askDeadlines.add(this, untilNearlyDue(timeoutMillis))) {
      timer = asker.loop.executor.schedule(untilNearlyDue(timeoutMillis), this::expire);
    }
  }

  /** Between the opening of the ask and the sending of its request. */
  private void failIfLost(boolean onlyRequest) {
    Throwable lost = asker.loop.node.lossOf(targetNode());
    if (lost != null) {
      asker.failAsk(
          id,
          onlyRequest
              ? NoReplyException.undelivered(String.valueOf(lost.getMessage()), null)
              : lost);
    }
  }

  static long untilNearlyDue(long timeoutMillis) {
    return timeoutMillis - Math.min(SEARCH_MILLIS, timeoutMillis / 3);
  }

  /** The ask is nearly due. It fails on time, with whatever the search has found by then. */
  @Override
  void expire() {
    Future<String> why =
        explained ? asker.loop.node.holdups.apply(target) : Future.succeededFuture("");
    asker.perform(
        () -> {
          if (asker.pending(id) != null) {
            timer =
                asker.loop.executor.schedule(
                    timeoutMillis - untilNearlyDue(timeoutMillis),
                    () ->
                        asker.perform(
                            () ->
                                asker.failAsk(
                                    id, new Expired(target, timeoutMillis, why.result()))));
          }
        });
  }

  Object target() {
    return target;
  }

  /** The node that has the request, or 0 if it went to a key. */
  long targetNode() {
    return target instanceof Address address ? address.node() : 0;
  }

  Throwable noReply() {
    return remark != null
        ? remark
        : new NoReplyException(
            "No answer can come from %s, which may have handled the request. Every copy of the reply reference was given up unanswered: it was released or forgotten, its owner stopped, or its node was lost."
                .formatted(target));
  }

  void succeed(Object value) {
    end();
    Contexts.guarded(() -> answer.tryComplete(value));
  }

  void fail(Throwable cause) {
    end();
    Contexts.guarded(() -> answer.tryFail(cause));
  }

  /** On the asker's loop, while the ask is pending. */
  void whenEnded(Runnable action) {
    if (whenEnded == null) {
      whenEnded = new ArrayList<>(1);
    }
    whenEnded.add(action);
  }

  private void end() {
    if (whenEnded != null) {
      whenEnded.forEach(Runnable::run);
    }
    if (timer != null) {
      timer.cancel(false);
    } else {
      asker.loop.askDeadlines.remove(this);
    }
  }

  /** Has no stack trace, which would show only the timer. */
  private static final class Expired extends TimeoutException {
    private static final long serialVersionUID = 1L;

    Expired(Object target, long millis, @Nullable String why) {
      super(
          "No answer came from %s within %d ms.%s"
              .formatted(target, millis, why == null || why.isEmpty() ? "" : " " + why));
    }

    @Override
    public synchronized Throwable fillInStackTrace() {
      return this;
    }
  }
}
