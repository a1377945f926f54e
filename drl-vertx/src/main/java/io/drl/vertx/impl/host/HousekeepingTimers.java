package io.drl.vertx.impl.host;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Recognises the timers that Vert.x sets for something shared, on whichever context happens to be
 * current. They are no business of that actor's, and do not keep it awake. Stateless.
 */
final class HousekeepingTimers {
  /** What a timer serves. */
  enum Purpose {
    /** The actor's own work, which keeps it awake. */
    WORK,
    /** Something shared, so the timer must outlive the actor. */
    SHARED,
    /**
     * The same for the clustered bus's connection to a node, which lives on the actor's context.
     */
    BUS_CONNECTION,
    /** Something that Vert.x keeps for each context, so the timer must end with the actor. */
    CONTEXT
  }

  static final String BUS_CONNECTION = "io.vertx.core.eventbus.impl.clustered.OutboundConnection";

  /** Sessions and authentication make one for each context, and nothing ever closes it. */
  private static final String RANDOM = "io.vertx.ext.auth.prng.PRNG";

  /**
   * A list, since other timers in Vert.x, such as a request's timeout, are the actor's own work.
   */
  private static final List<String> OWNERS =
      List.of(
          "io.vertx.core.shareddata.impl.LocalAsyncMapImpl",
          "io.vertx.core.http.impl.HttpClientImpl",
          "io.vertx.ext.web.sstore.impl.LocalSessionStoreImpl",
          "io.vertx.sqlclient.impl.pool.PoolImpl");

  private static final Function<Object, @Nullable Object> HANDLER =
      HiddenFields.reader(HookKind.TIMER_CLASS, "handler");

  private HousekeepingTimers() {}

  /** Called while the timer is being set. */
  static Purpose purposeOf(Object timerHook) {
    Object handler = HANDLER.apply(timerHook);
    String setter = handler != null ? handler.getClass().getName() : caller();
    if (!setter.startsWith("io.vertx.")) {
      return Purpose.WORK;
    }
    int nested = setter.indexOf('$');
    String owner = nested < 0 ? setter : setter.substring(0, nested);
    if (OWNERS.contains(owner)) {
      return Purpose.SHARED;
    } else if (owner.equals(BUS_CONNECTION)) {
      return Purpose.BUS_CONNECTION;
    }
    return owner.equals(RANDOM) ? Purpose.CONTEXT : Purpose.WORK;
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
