package io.drl.vertx.impl.host;

import io.vertx.core.Completable;
import io.vertx.core.impl.future.FutureImpl;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The private fields of Vert.x's futures. Each method of theirs takes a lock, and those locks are
 * most of what a future costs. The module path hides the fields. Stateless.
 */
final class FutureFields {
  private static final @Nullable VarHandle LISTENER = find("listener", Completable.class);
  private static final @Nullable VarHandle VALUE = find("value", Object.class);

  private FutureFields() {}

  private static @Nullable VarHandle find(String name, Class<?> type) {
    try {
      return MethodHandles.privateLookupIn(FutureImpl.class, MethodHandles.lookup())
          .findVarHandle(FutureImpl.class, name, type);
    } catch (ReflectiveOperationException hidden) {
      return null;
    }
  }

  /** Gives a future that no other code has yet its first listener, or returns false. */
  static boolean setFirstListener(FutureImpl<?> future, Completable<?> listener) {
    if (LISTENER == null) {
      return false;
    }
    LISTENER.setRelease(future, listener);
    return true;
  }

  /** For a caller that has the future's lock. */
  static boolean isComplete(FutureImpl<?> future) {
    return VALUE == null ? future.isComplete() : (Object) VALUE.get(future) != null;
  }

  /** None where they are hidden. */
  static List<?> listenersOf(FutureImpl<?> future) {
    synchronized (future) {
      Object listener = LISTENER == null ? null : (Object) LISTENER.get(future);
      if (listener == null) {
        return List.of();
      }
      return listener instanceof List<?> several ? List.copyOf(several) : List.of(listener);
    }
  }
}
