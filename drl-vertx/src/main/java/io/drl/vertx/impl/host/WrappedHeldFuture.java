package io.drl.vertx.impl.host;

import io.vertx.core.AsyncResult;
import io.vertx.core.Completable;
import io.vertx.core.Expectation;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * A held future for the module path, where Vert.x's future classes cannot be extended. The function
 * given to a plain future's {@code compose} must not return one of these. Thread-safe.
 */
final class WrappedHeldFuture<T> implements HeldFuture<T> {
  private final Promise<T> promise;
  private final Future<T> plain;
  private final Holder holder;

  WrappedHeldFuture(Promise<T> promise, Holder holder) {
    this.promise = promise;
    this.plain = promise.future();
    this.holder = holder;
  }

  private static <U> Future<U> unwrap(Future<U> future) {
    return future instanceof WrappedHeldFuture<U> held ? held.plain : future;
  }

  @Override
  public Completable<T> completer() {
    return promise;
  }

  @Override
  public Future<T> onComplete(Completable<? super T> handler) {
    plain.onComplete(handler);
    return this;
  }

  @Override
  public boolean isComplete() {
    return plain.isComplete();
  }

  @Override
  public T result() {
    return plain.result();
  }

  @Override
  public Throwable cause() {
    return plain.cause();
  }

  @Override
  public boolean succeeded() {
    return plain.succeeded();
  }

  @Override
  public boolean failed() {
    return plain.failed();
  }

  @Override
  public <U> Future<U> compose(
      Function<? super T, Future<U>> onSuccess, Function<Throwable, Future<U>> onFailure) {
    return holder.holdDerived(
        plain.compose(
            result -> unwrap(onSuccess.apply(result)),
            failure -> unwrap(onFailure.apply(failure))));
  }

  @Override
  public <U> Future<U> transform(Function<AsyncResult<T>, Future<U>> mapper) {
    return holder.holdDerived(
        plain.transform((AsyncResult<T> outcome) -> unwrap(mapper.apply(outcome))));
  }

  @Override
  public <U> Future<T> eventually(Supplier<Future<U>> next) {
    return holder.holdDerived(plain.eventually(() -> unwrap(next.get())));
  }

  @Override
  public <U> Future<U> map(Function<? super T, U> mapper) {
    return holder.holdDerived(plain.map(mapper));
  }

  @Override
  public <V> Future<V> map(V value) {
    return holder.holdDerived(plain.map(value));
  }

  @Override
  public Future<T> otherwise(Function<Throwable, T> mapper) {
    return holder.holdDerived(plain.otherwise(mapper));
  }

  @Override
  public Future<T> otherwise(T value) {
    return holder.holdDerived(plain.otherwise(value));
  }

  @Override
  public Future<T> expecting(Expectation<? super T> expectation) {
    return holder.holdDerived(plain.expecting(expectation));
  }

  @Override
  public Future<T> timeout(long delay, TimeUnit unit) {
    return holder.holdDerived(plain.timeout(delay, unit));
  }
}
