package io.drl.vertx.impl.host;

import io.netty.channel.ChannelFuture;
import io.vertx.core.Completable;
import io.vertx.core.Future;
import io.vertx.core.internal.PromiseInternal;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A promise that keeps its actor awake until it has completed and its callbacks have run.
 * Thread-safe.
 *
 * <p>Vert.x shows a completion only to listeners. So this has one of its own, which calls the
 * others and then ends the count.
 */
class ActorPromise<T> extends ActorFuture<T> implements PromiseInternal<T> {
  /** Null while it keeps nothing awake. Guarded by this, like the next two. */
  private @Nullable PendingWork work;

  /** Whether it begins to keep the actor awake when it gets a callback. */
  private boolean dormant;

  private @Nullable Completable<? super T> callbacks;

  /** Whether it has extended the span of its message. */
  private boolean inSpan;

  /** Whether the code that made it has been looked at. Two threads may both look. */
  boolean examined;

  Awaited awaited = Awaited.FUTURE;

  // These three are guarded by the work.
  @Nullable ActorPromise<?> newer;
  @Nullable ActorPromise<?> older;

  /** Set once the work has stopped referring to this, so that the JVM can find it lost. */
  PendingWork.@Nullable Anchor anchor;

  /** Several callbacks, none of which can keep the others from running. */
  private final class Several implements Completable<T> {
    final List<Completable<? super T>> all = new ArrayList<>(4);

    @Override
    public void complete(T result, @Nullable Throwable failure) {
      for (Completable<? super T> each : all) {
        try {
          each.complete(result, failure);
        } catch (Throwable e) {
          context.reportException(e);
        }
      }
    }
  }

  ActorPromise(ActorContext context) {
    super(context);
    Completable<T> own = this::completed;
    if (!FutureFields.setFirstListener(this, own)) {
      listen(own);
    }
  }

  /** Begins to keep the actor awake. Called before any other code has this promise. */
  final void hold(Awaited what) {
    describe(what);
    count();
  }

  /** The same, but only once it has a callback or {@link #wake} is called. */
  final void holdOnceObserved(Awaited what) {
    describe(what);
    dormant = true;
  }

  private void describe(Awaited what) {
    ActorContext own = actorContext();
    awaited = own.deployment.futures().debug ? own.makers().withOrigin(what) : what;
  }

  private void count() {
    MessageSpan span = actorContext().span;
    inSpan = span != null && span.extend();
    PendingWork pending = actorContext().deployment.pendingWork();
    work = pending;
    pending.begin(this);
  }

  final synchronized void wake() {
    if (dormant && !isComplete()) {
      dormant = false;
      count();
    }
  }

  /** Lets the actor go while this has no callback, since it stands for no work. */
  final synchronized void spare() {
    if (callbacks == null && !isComplete()) {
      dormant = true;
      uncount();
    }
  }

  final synchronized boolean isObserved() {
    return callbacks != null;
  }

  final @Nullable MessageSpan span() {
    return inSpan ? actorContext().span : null;
  }

  @Override
  public final void addListener(Completable<? super T> listener) {
    synchronized (this) {
      if (!FutureFields.isComplete(this)) {
        note(listener);
        callbacks = callbacks == null ? listener : with(callbacks, listener);
        if (dormant) {
          wake();
        }
        return;
      }
    }
    // The callback may run before the task that tells this promise's own listener.
    PromiseMakers.observed(actorContext(), result());
    listen(listener);
  }

  @SuppressWarnings("unchecked") // a Several in this field is this promise's own
  private Several with(Completable<? super T> earlier, Completable<? super T> listener) {
    Several several;
    if (earlier instanceof ActorPromise<?>.Several) {
      several = (Several) earlier;
    } else {
      several = new Several();
      several.all.add(earlier);
    }
    several.all.add(listener);
    return several;
  }

  @Override
  public final synchronized void removeListener(Completable<? super T> listener) {
    if (isComplete()) {
      return;
    } else if (callbacks instanceof ActorPromise<?>.Several several) {
      several.all.remove(listener);
    } else if (listener.equals(callbacks)) {
      callbacks = null;
    }
  }

  /** On the context. No other thread writes the fields once the promise is complete. */
  private void completed(T result, @Nullable Throwable failure) {
    Completable<? super T> waiting = callbacks;
    callbacks = null;
    try {
      PromiseMakers.completed(this, result);
      if (waiting != null) {
        LateCallbacks.checkFuture(actorContext().deployment, waiting);
        if (inOtherChain) {
          ContextlessChains.hold(
              actorContext(),
              waiting instanceof ActorPromise<?>.Several several ? several.all : List.of(waiting));
        }
        waiting.complete(result, failure);
      }
    } finally {
      uncount();
    }
  }

  private void uncount() {
    PendingWork counted = work;
    if (counted != null) {
      work = null;
      counted.end(this);
      MessageSpan span = span();
      if (span != null) {
        span.end();
      }
    }
  }

  @Override
  public final Future<T> future() {
    return this;
  }

  /** A channel's close future completes before the handlers of its connection hear of it. */
  @Override
  public final void operationComplete(io.netty.util.concurrent.Future<T> outcome) {
    if (outcome instanceof ChannelFuture closed
        && closed.equals(closed.channel().closeFuture())
        && isCounted()) {
      ActorPromise<Void> handled = actorContext().promiseOf(awaited);
      Sockets.whenClosed(closed.channel(), handled::complete);
    }
    complete(outcome.getNow(), outcome.cause());
  }

  private synchronized boolean isCounted() {
    return work != null;
  }
}
