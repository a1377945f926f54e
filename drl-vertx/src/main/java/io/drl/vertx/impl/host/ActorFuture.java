package io.drl.vertx.impl.host;

import io.vertx.core.AsyncResult;
import io.vertx.core.Completable;
import io.vertx.core.Expectation;
import io.vertx.core.Future;
import io.vertx.core.impl.future.FutureImpl;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A future on an {@link ActorContext}, whose derived futures are of this class too. One of those
 * completes within a callback of its source, and so needs no count of its own, unless a function
 * such as {@code compose} makes it wait for a future from elsewhere. Thread-safe.
 */
class ActorFuture<T> extends FutureImpl<T> {
  /** Whether the actor has made it a part of one of the {@link ContextlessChains}. */
  boolean inOtherChain;

  ActorFuture(ActorContext context) {
    super(context);
  }

  /** Returns the interface, so that verifying a caller does not load this class. */
  static <T> Future<T> completed(
      ActorContext context, @Nullable T result, @Nullable Throwable failure) {
    ActorFuture<T> future = new ActorFuture<>(context);
    future.settle(result, failure);
    return future;
  }

  final ActorContext actorContext() {
    return (ActorContext) context;
  }

  @Override
  public void addListener(Completable<? super T> listener) {
    note(listener);
    super.addListener(listener);
  }

  final void note(Completable<? super T> listener) {
    if (ContextlessChains.isStep(listener) && actorContext().deployment.isCurrent()) {
      inOtherChain = true;
    }
  }

  /** Adds a listener of the library's own. */
  final void listen(Completable<? super T> listener) {
    super.addListener(listener);
  }

  final void settle(@Nullable T result, @Nullable Throwable failure) {
    if (inOtherChain) {
      ContextlessChains.hold(actorContext(), FutureFields.listenersOf(this));
    }
    if (failure == null) {
      tryComplete(result);
    } else {
      tryFail(failure);
    }
  }

  /** Whether a future is the given one, or is derived from it and waits for it. */
  static boolean waitsFor(@Nullable Future<?> future, Future<?> source) {
    Future<?> each = future;
    while (each instanceof Derived<?, ?> derived) {
      each = derived.source;
    }
    return source.equals(each);
  }

  /** What a derived future does with the outcome of its source. */
  private interface Step<T, U> {
    void take(Derived<T, U> derived, T result, @Nullable Throwable failure);
  }

  private static final class Derived<T, U> extends ActorFuture<U> implements Completable<T> {
    private @Nullable Step<T, U> step;

    /** What it waits for, unless that is a promise, which must be free to become unreachable. */
    private @Nullable Future<?> source;

    Derived(ActorFuture<T> source, Step<T, U> step) {
      super(source.actorContext());
      this.step = step;
      this.source = source instanceof ActorPromise ? null : source;
    }

    @Override
    public void complete(T result, @Nullable Throwable failure) {
      Step<T, U> taken = Objects.requireNonNull(step);
      step = null;
      source = null;
      try {
        taken.take(this, result, failure);
      } catch (Throwable e) {
        actorContext().deployment.explain(e);
        if (!tryFail(e)) {
          throw e;
        }
      }
    }

    /** Goes on when the future that a function has returned completes. */
    <V> void follow(Future<V> next, Completable<V> then) {
      Objects.requireNonNull(next, "The function returned null instead of a future");
      if (next instanceof ActorFuture<V> own
          && own.actorContext().deployment.equals(actorContext().deployment)) {
        source = next instanceof ActorPromise || next.isComplete() ? null : next;
        next.onComplete(then);
      } else if (Contexts.isSettled(next)) {
        then.complete(next.result(), next.cause());
      } else {
        ActorPromise<V> held = actorContext().promiseOf(Awaited.COMPOSED);
        held.onComplete(then);
        next.onComplete(held);
      }
    }

    void finish(@Nullable U result, @Nullable Throwable failure) {
      source = null;
      settle(result, failure);
    }
  }

  private <U> Future<U> derive(Object function, Step<T, U> step) {
    Objects.requireNonNull(function, "A future cannot be derived with a null function");
    Derived<T, U> derived = new Derived<>(this, step);
    addListener(derived);
    return derived;
  }

  @Override
  public final <U> Future<U> compose(
      Function<? super T, Future<U>> onSuccess, Function<Throwable, Future<U>> onFailure) {
    Objects.requireNonNull(onFailure, "A future cannot be derived with a null function");
    return derive(
        onSuccess,
        (derived, result, failure) ->
            derived.follow(
                failure == null ? onSuccess.apply(result) : onFailure.apply(failure),
                derived::finish));
  }

  @Override
  public final <U> Future<U> transform(Function<AsyncResult<T>, Future<U>> mapper) {
    return derive(
        mapper,
        (derived, result, failure) ->
            derived.follow(
                mapper.apply(
                    failure == null
                        ? Future.succeededFuture(result)
                        : Future.failedFuture(failure)),
                derived::finish));
  }

  @Override
  public final <U> Future<T> eventually(Supplier<Future<U>> cleanUp) {
    return derive(
        cleanUp,
        (derived, result, failure) -> {
          Future<U> cleaned;
          try {
            cleaned = cleanUp.get();
          } catch (Throwable e) {
            derived.finish(null, failure); // what Vert.x's own does
            return;
          }
          derived.follow(cleaned, (value, ignored) -> derived.finish(result, failure));
        });
  }

  @Override
  public final <U> Future<U> map(Function<? super T, U> mapper) {
    return derive(
        mapper,
        (derived, result, failure) ->
            derived.finish(failure == null ? mapper.apply(result) : null, failure));
  }

  @Override
  public final <V> Future<V> map(V value) {
    return derive(this, (derived, result, failure) -> derived.finish(value, failure));
  }

  @Override
  public final Future<T> otherwise(Function<Throwable, T> mapper) {
    return derive(
        mapper,
        (derived, result, failure) ->
            derived.finish(failure == null ? result : mapper.apply(failure), null));
  }

  @Override
  public final Future<T> otherwise(T value) {
    return derive(
        this, (derived, result, failure) -> derived.finish(failure == null ? result : value, null));
  }

  @Override
  public final Future<T> expecting(Expectation<? super T> expectation) {
    return derive(
        expectation,
        (derived, result, failure) ->
            derived.finish(
                result,
                failure != null
                    ? failure
                    : Future.succeededFuture(result).expecting(expectation).cause()));
  }
}
