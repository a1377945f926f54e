package io.drl.vertx.impl.host;

import io.vertx.core.AsyncResult;
import io.vertx.core.Completable;
import io.vertx.core.Expectation;
import io.vertx.core.Future;
import io.vertx.core.impl.future.FutureImpl;
import io.vertx.core.internal.ContextInternal;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * A held future that is one of Vert.x's own. It must be, for a plain future's {@code compose} casts
 * what its function returns to Vert.x's base class. Thread-safe.
 */
final class NativeHeldFuture<T> extends FutureImpl<T> implements HeldFuture<T> {
  private final Holder holder;

  private NativeHeldFuture(ContextInternal context, Holder holder) {
    super(context);
    this.holder = holder;
  }

  /** Returns the interface, so that verifying a caller does not load this class. */
  static <T> HeldFuture<T> create(ContextInternal context, Holder holder) {
    return new NativeHeldFuture<>(context, holder);
  }

  @Override
  public Completable<T> completer() {
    return (result, failure) -> {
      if (failure == null) {
        tryComplete(result);
      } else {
        tryFail(failure);
      }
    };
  }

  @Override
  public <U> Future<U> compose(
      Function<? super T, Future<U>> onSuccess, Function<Throwable, Future<U>> onFailure) {
    return holder.holdDerived(super.compose(onSuccess, onFailure));
  }

  @Override
  public <U> Future<U> transform(Function<AsyncResult<T>, Future<U>> mapper) {
    return holder.holdDerived(super.transform(mapper));
  }

  @Override
  public <U> Future<T> eventually(Supplier<Future<U>> next) {
    return holder.holdDerived(super.eventually(next));
  }

  @Override
  public <U> Future<U> map(Function<? super T, U> mapper) {
    return holder.holdDerived(super.map(mapper));
  }

  @Override
  public <V> Future<V> map(V value) {
    return holder.holdDerived(super.map(value));
  }

  @Override
  public Future<T> otherwise(Function<Throwable, T> mapper) {
    return holder.holdDerived(super.otherwise(mapper));
  }

  @Override
  public Future<T> otherwise(T value) {
    return holder.holdDerived(super.otherwise(value));
  }

  @Override
  public Future<T> expecting(Expectation<? super T> expectation) {
    return holder.holdDerived(super.expecting(expectation));
  }

  @Override
  public Future<T> timeout(long delay, TimeUnit unit) {
    return holder.holdDerived(super.timeout(delay, unit));
  }
}
