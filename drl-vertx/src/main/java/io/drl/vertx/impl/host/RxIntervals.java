package io.drl.vertx.impl.host;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Recognises the one-shot timers of which Vert.x's Rx scheduler makes an {@code interval}. It sees
 * none on the module path. Stateless.
 */
final class RxIntervals {
  private static final String ACTION =
      "io.vertx.rxjava3.ContextScheduler$ContextWorker$TimedAction";

  private static final Function<Object, @Nullable Object> HANDLER =
      HiddenFields.reader(HookKind.TIMER_CLASS, "handler");
  private static final Function<Object, @Nullable Object> PERIOD =
      HiddenFields.reader(ACTION, "periodMillis");

  /** The handler is a method reference, which has captured the action. */
  private static final ClassValue<Function<Object, @Nullable Object>> CAPTURED =
      new ClassValue<>() {
        @Override
        protected Function<Object, @Nullable Object> computeValue(Class<?> handler) {
          return HiddenFields.reader(handler, "arg$1", null);
        }
      };

  private RxIntervals() {}

  static boolean isInterval(Object timerHook) {
    Object handler = HANDLER.apply(timerHook);
    if (handler == null || !handler.getClass().getName().startsWith(ACTION)) {
      return false;
    }
    Object action = CAPTURED.get(handler.getClass()).apply(handler);
    return action != null && PERIOD.apply(action) instanceof Long period && period > 0;
  }
}
