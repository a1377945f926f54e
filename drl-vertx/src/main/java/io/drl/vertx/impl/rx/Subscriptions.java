package io.drl.vertx.impl.rx;

import io.drl.vertx.impl.host.Host;
import io.reactivex.rxjava3.core.Flowable;
import io.reactivex.rxjava3.core.FlowableSubscriber;
import io.reactivex.rxjava3.core.Scheduler;
import io.reactivex.rxjava3.disposables.CompositeDisposable;
import io.reactivex.rxjava3.disposables.Disposable;
import io.reactivex.rxjava3.schedulers.Schedulers;
import io.vertx.core.Closeable;
import io.vertx.core.Completable;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.BooleanSupplier;
import org.reactivestreams.Subscriber;
import org.reactivestreams.Subscription;

/** The running subscriptions of one Rx actor, none of which outlives it. Thread-safe. */
public final class Subscriptions implements Closeable {
  private final Context context;
  private final BooleanSupplier stopping;

  private final CompositeDisposable running = new CompositeDisposable();

  public Subscriptions(Context context, BooleanSupplier stopping) {
    this.context = context;
    this.stopping = stopping;
  }

  /** Covers the ends that {@code stop()} does not see: a failed start, and a timeout. */
  public Subscriptions closeWithCurrentContext() {
    Host.closeWith(context.owner().getOrCreateContext(), this);
    return this;
  }

  /**
   * Moves a source to the calling context of the actor, for one subscription.
   *
   * @param end completed once the subscriber has had its last signal
   */
  public <T> Flowable<T> hold(Flowable<T> source, Promise<Void> end) {
    Context caller = context.owner().getOrCreateContext();
    Scheduler scheduler = Schedulers.from(task -> later(caller, task));
    return source.observeOn(scheduler, true).lift(subscriber -> new Held<T>(subscriber, end));
  }

  /** Adds a subscription until its result is in. */
  public void add(Disposable subscription, Future<?> result) {
    running.add(subscription);
    result.onComplete(ignored -> running.delete(subscription));
  }

  /** Disposes those that run now. */
  public void disposeAll() {
    running.clear();
  }

  @Override
  public void close(Completable<Void> closed) {
    try {
      running.dispose();
    } finally {
      closed.succeed();
    }
  }

  private void later(Context on, Runnable task) {
    try {
      on.runOnContext(ignored -> task.run());
    } catch (RejectedExecutionException actorGone) {
      running.dispose();
    }
  }

  private final class Held<T> implements FlowableSubscriber<T>, Subscription {
    private final Subscriber<? super T> subscriber;
    private final Promise<Void> end;
    private final Disposable entry = Disposable.fromSubscription(this);
    private final boolean madeWhileStopping = stopping.getAsBoolean();

    @SuppressWarnings("NullAway.Init") // onSubscribe comes first
    private Subscription source;

    Held(Subscriber<? super T> subscriber, Promise<Void> end) {
      this.subscriber = subscriber;
      this.end = end;
    }

    @Override
    public void onSubscribe(Subscription subscription) {
      source = subscription;
      running.add(entry);
      subscriber.onSubscribe(this);
    }

    @Override
    public void onNext(T item) {
      if (stopping.getAsBoolean() && !madeWhileStopping) {
        cancel(); // a source that never pauses would keep stop() from its turn
      } else {
        subscriber.onNext(item);
      }
    }

    @Override
    public void onError(Throwable failure) {
      try {
        subscriber.onError(failure);
      } finally {
        finish();
      }
    }

    @Override
    public void onComplete() {
      try {
        subscriber.onComplete();
      } finally {
        finish();
      }
    }

    @Override
    public void request(long amount) {
      source.request(amount);
    }

    @Override
    public void cancel() {
      source.cancel();
      finish();
    }

    /** In a later task, because operators such as take() cancel before their last signals. */
    private void finish() {
      running.delete(entry);
      later(context, end::tryComplete);
    }
  }
}
