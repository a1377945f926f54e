package io.drl.vertx.impl.host;

import io.vertx.core.eventbus.MessageConsumer;
import io.vertx.core.internal.CloseableResource;
import java.util.Set;
import java.util.concurrent.Delayed;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What one of Vert.x's close hooks stands for. */
public enum HookKind {
  TIMER,
  CONSUMER,
  REQUEST,
  RESOURCE;

  static final String TIMER_CLASS = "io.vertx.core.impl.VertxImpl$InternalTimerHandler";
  static final String REQUEST_CLASS = "io.vertx.core.eventbus.impl.ReplyHandler";
  private static final Function<Object, @Nullable Object> SCHEDULED =
      HiddenFields.reader(TIMER_CLASS, "future");

  private static final Set<String> ONLY_ANSWER =
      Set.of(
          "io.vertx.core.http.impl.HttpClientImpl",
          "io.vertx.core.internal.WorkerPool",
          "io.vertx.sqlclient.impl.pool.PoolImpl");

  /** Goes by class names, since most of these classes are not accessible. */
  public static HookKind of(Object hook) {
    if (hook instanceof MessageConsumer) {
      return CONSUMER;
    }
    return switch (hook.getClass().getName()) {
      case TIMER_CLASS -> TIMER;
      case REQUEST_CLASS -> REQUEST;
      default -> RESOURCE;
    };
  }

  /**
   * Whether a hook is likely to be there after so long. A timer that shows no delay is taken to be.
   */
  public static boolean outlasts(Object hook, long millis) {
    HookKind kind = of(hook);
    if (kind == TIMER
        && LastingHook.of(hook) == null
        && SCHEDULED.apply(hook) instanceof Delayed due) {
      return due.getDelay(TimeUnit.MILLISECONDS) > millis;
    }
    return kind != REQUEST;
  }

  public static boolean isServer(Object hook) {
    return resourceName(hook).startsWith("io.vertx.core.internal.ServiceResource");
  }

  /** Whether a hook is that of a client which brings no work but the answers to its requests. */
  static boolean onlyAnswers(Object hook) {
    for (Class<?> type = resourceClass(hook); type != null; type = type.getSuperclass()) {
      if (ONLY_ANSWER.contains(type.getName())) {
        return true;
      }
    }
    return false;
  }

  /** Names the thing behind a hook of the kind {@link #RESOURCE}. */
  public static String describeResource(Object hook) {
    String name = resourceName(hook);
    if (isServer(hook)) {
      return "a server";
    } else if (name.startsWith("io.drl.vertx.")) {
      return "a stream of the actor system's events";
    }
    return "a client or other resource (" + name + ")";
  }

  private static String resourceName(Object hook) {
    return resourceClass(hook).getName();
  }

  private static Class<?> resourceClass(Object hook) {
    Object resource = hook instanceof CloseableResource<?> wrapper ? wrapper.get() : hook;
    return (resource == null ? hook : resource).getClass();
  }
}
