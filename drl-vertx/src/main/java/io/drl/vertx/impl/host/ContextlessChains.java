package io.drl.vertx.impl.host;

import io.vertx.core.Completable;
import io.vertx.core.Promise;
import io.vertx.core.impl.future.FutureImpl;
import java.lang.reflect.Field;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Keeps an actor awake for the chains that wait for one of its futures, but have no context and so
 * count nothing: those that begin with {@code Future.all}, {@code join}, {@code any} or {@code
 * succeededFuture}. It follows their listeners, which the module path hides. Stateless.
 */
final class ContextlessChains {
  private static final String FUTURES = FutureImpl.class.getPackageName();

  /**
   * The ways from a listener to the futures that it completes. A plain promise has none, since its
   * chain may be that of other code, which could be waiting for the actor to stop.
   */
  private static final ClassValue<List<Function<Object, @Nullable Object>>> COMPLETED =
      new ClassValue<>() {
        @Override
        protected List<Function<Object, @Nullable Object>> computeValue(Class<?> listener) {
          if (!listener.getPackageName().equals(FUTURES)
              || Promise.class.isAssignableFrom(listener)) {
            return List.of();
          } else if (FutureImpl.class.isAssignableFrom(listener)) {
            return List.of(future -> future);
          }
          return Arrays.stream(listener.getDeclaredFields())
              .filter(captured -> listener.isSynthetic())
              .map(Field::getName)
              .map(captured -> HiddenFields.reader(listener, captured, null))
              .toList();
        }
      };

  /** Ends a hold once each future that it listens to has completed. */
  private static final class Countdown implements Completable<Object> {
    private final AtomicInteger left = new AtomicInteger(1);
    private @Nullable Promise<Void> hold;

    void include(FutureImpl<?> future, ActorContext context) {
      if (hold == null) {
        hold = context.promiseOf(Awaited.CHAIN);
      }
      left.incrementAndGet();
      future.addListener(this);
    }

    @Override
    public void complete(@Nullable Object result, @Nullable Throwable failure) {
      if (left.decrementAndGet() == 0 && hold != null) {
        hold.complete();
      }
    }
  }

  private ContextlessChains() {}

  /** Whether a listener is a step of one of Vert.x's own chains. */
  static boolean isStep(Object listener) {
    return !COMPLETED.get(listener.getClass()).isEmpty();
  }

  /** Holds the chains behind some listeners, before those are called. */
  static void hold(ActorContext context, List<?> listeners) {
    Countdown countdown = new Countdown();
    Deque<Object> next = new ArrayDeque<>(listeners);
    for (Object listener; (listener = next.poll()) != null; ) {
      for (Function<Object, @Nullable Object> way : COMPLETED.get(listener.getClass())) {
        if (way.apply(listener) instanceof FutureImpl<?> future
            && future.context() == null
            && !future.isComplete()) {
          List<?> behind = FutureFields.listenersOf(future);
          if (behind.stream().noneMatch(Countdown.class::isInstance)) {
            countdown.include(future, context);
            next.addAll(behind);
          }
        }
      }
    }
    countdown.complete(null, null);
  }
}
