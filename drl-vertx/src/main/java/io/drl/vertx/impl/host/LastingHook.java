package io.drl.vertx.impl.host;

import io.vertx.core.internal.CloseableResource;
import java.util.Collections;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The hooks that never end by themselves, and are easily left open. Thread-safe. */
public enum LastingHook {
  PERIODIC_TIMER,
  CONSUMER,
  CLIENT;

  private static final Function<Object, @Nullable Object> PERIODIC =
      HiddenFields.reader(HookKind.TIMER_CLASS, "periodic");

  /** Where that field is hidden, only the stack that sets a timer shows its kind. */
  private static final Set<Object> SEEN_PERIODIC =
      Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

  /** The kind of any pin, or null if it is none of these. */
  public static @Nullable LastingHook of(Object pin) {
    return switch (HookKind.of(pin)) {
      case TIMER -> isPeriodic(pin) || RxIntervals.isInterval(pin) ? PERIODIC_TIMER : null;
      case CONSUMER -> CONSUMER;
      case REQUEST -> null;
      case RESOURCE -> pin instanceof CloseableResource && !HookKind.isServer(pin) ? CLIENT : null;
    };
  }

  /** Tells an actor of a hook if it is one of these. Called while the hook is being added. */
  static void report(Object hook, DeployedActor actor) {
    if (HookKind.of(hook) == HookKind.TIMER && PERIODIC.apply(hook) == null && isInSetPeriodic()) {
      SEEN_PERIODIC.add(hook);
    }
    if (of(hook) != null) {
      actor.lastingHookOpened();
    }
  }

  private static boolean isPeriodic(Object timer) {
    return PERIODIC.apply(timer) instanceof Boolean known ? known : SEEN_PERIODIC.contains(timer);
  }

  private static boolean isInSetPeriodic() {
    return StackWalker.getInstance()
        .walk(
            frames ->
                frames
                    .dropWhile(frame -> !frame.getClassName().startsWith("io.vertx.core."))
                    .takeWhile(frame -> frame.getClassName().startsWith("io.vertx.core."))
                    .anyMatch(frame -> frame.getMethodName().equals("setPeriodic")));
  }
}
