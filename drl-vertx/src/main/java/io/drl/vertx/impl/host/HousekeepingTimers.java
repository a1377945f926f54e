package io.drl.vertx.impl.host;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Recognises the timers that Vert.x sets for something shared, on whichever context happens to be
 * current. They are no business of that actor's, and must outlive it. Stateless.
 */
final class HousekeepingTimers {
  /**
   * A list, since other timers in Vert.x, such as a request's timeout, are the actor's own work.
   */
  private static final List<String> OWNERS =
      List.of(
          "io.vertx.core.shareddata.impl.LocalAsyncMapImpl",
          "io.vertx.core.eventbus.impl.clustered.OutboundConnection",
          "io.vertx.core.http.impl.HttpClientImpl",
          "io.vertx.ext.web.sstore.impl.LocalSessionStoreImpl",
          "io.vertx.sqlclient.impl.PoolImpl");

  private static final Function<Object, @Nullable Object> HANDLER =
      HiddenFields.reader(HookKind.TIMER_CLASS, "handler");

  private HousekeepingTimers() {}

  /** Called while the timer is being set. */
  static boolean includes(Object timerHook) {
    Object handler = HANDLER.apply(timerHook);
    String setter = handler != null ? handler.getClass().getName() : caller();
    int nested = setter.indexOf('$');
    return setter.startsWith("io.vertx.")
        && OWNERS.contains(nested < 0 ? setter : setter.substring(0, nested));
  }

  private static String caller() {
    return StackWalker.getInstance()
        .walk(
            frames ->
                frames
                    .dropWhile(frame -> !isSetter(frame))
                    .dropWhile(HousekeepingTimers::isSetter)
                    .map(StackWalker.StackFrame::getClassName)
                    .findFirst()
                    .orElse(""));
  }

  private static boolean isSetter(StackWalker.StackFrame frame) {
    return frame.getMethodName().equals("setTimer") || frame.getMethodName().equals("setPeriodic");
  }
}
