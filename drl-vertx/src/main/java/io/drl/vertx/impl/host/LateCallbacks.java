package io.drl.vertx.impl.host;

import java.lang.StackWalker.StackFrame;
import java.util.List;
import java.util.stream.Stream;

/**
 * Notices the callbacks that reach an actor which nothing kept awake for them. Stateless.
 *
 * <p>An {@link ActorContext} sees each callback. A stock context shows only when its executor is
 * used, so there the class of the task or the stack has to say what for.
 */
final class LateCallbacks {
  private static final StackWalker STACK = StackWalker.getInstance();
  private static final String CORE = "io.vertx.core.";
  private static final String OWN = "io.drl.vertx.impl.";
  private static final String FUTURE = CORE + "impl.future.FutureBase";
  private static final String CONTEXT = CORE + "impl.ContextBase";
  private static final String RUN_ON_CONTEXT = CORE + "internal.ContextInternal";

  /** Whether the library is completing a future that is meant to keep no actor awake. */
  private static final ThreadLocal<boolean[]> EXPECTED =
      ThreadLocal.withInitial(() -> new boolean[1]);

  /** Whether a task for a stock executor is a callback of a future, or one for runOnContext. */
  private static final ClassValue<Boolean> IS_CALLBACK =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> task) {
          return task.getName().startsWith(FUTURE) || task.getName().startsWith(RUN_ON_CONTEXT);
        }
      };

  private LateCallbacks() {}

  private static boolean isLate(ActorDeployment deployment) {
    return deployment.actor.isPastCallbacks() && !deployment.hasBusConnection;
  }

  /** Runs code whose callbacks may reach an idle actor. */
  static void expecting(Runnable completion) {
    boolean[] expected = EXPECTED.get();
    boolean outer = expected[0];
    expected[0] = true;
    try {
      completion.run();
    } finally {
      expected[0] = outer;
    }
  }

  /** A handler is about to run. One of Vert.x's own calls the application's in a further step. */
  static void check(ActorDeployment deployment, Object handler) {
    if (isLate(deployment)) {
      String name = handler.getClass().getName();
      if (!name.startsWith(CORE) && !name.startsWith(OWN)) {
        deployment.actor.lateCallback();
      }
    }
  }

  /** The listener of a future is about to run. */
  static void checkFuture(ActorDeployment deployment, Object listener) {
    if (isLate(deployment) && !(listener instanceof PromiseMakers.Sent)) {
      deployment.actor.lateCallback();
    }
  }

  /** Returns what a stock context's executor is to run for a task. */
  static Runnable watched(ActorDeployment deployment, Runnable task) {
    if (isLate(deployment)) {
      checkCaller(deployment);
      return task;
    } else if (!IS_CALLBACK.get(task.getClass()) || EXPECTED.get()[0]) {
      return task;
    }
    return () -> {
      if (isLate(deployment)) {
        deployment.actor.lateCallback();
      }
      task.run();
    };
  }

  /** A stock context uses its executor, perhaps to run a callback at once. */
  static void checkCaller(ActorDeployment deployment) {
    if (isLate(deployment) && STACK.walk(LateCallbacks::isCallback)) {
      deployment.actor.lateCallback();
    }
  }

  /** Whether the frames that use an executor are passing on a callback of the application's. */
  private static boolean isCallback(Stream<StackFrame> frames) {
    List<StackFrame> users =
        frames
            .dropWhile(
                frame ->
                    frame.getClassName().startsWith(OWN + "host.")
                        || frame.getClassName().endsWith("Executor"))
            .limit(3)
            .toList();
    if (users.size() < 3 || EXPECTED.get()[0]) {
      return false;
    }
    String user = users.get(0).getClassName();
    String caller = users.get(1).getClassName();
    return switch (users.get(0).getMethodName()) {
      case "runOnContext" -> user.equals(RUN_ON_CONTEXT);
      case "execute" -> user.equals(CONTEXT) && caller.equals(FUTURE);
      // Not the same one again after a change of threads, nor a timer, which has been judged.
      case "emit" ->
          user.equals(CONTEXT)
              && !caller.equals(CONTEXT)
              && users.stream().noneMatch(each -> each.getClassName().equals(HookKind.TIMER_CLASS));
      default -> false;
    };
  }
}
