package io.drl.vertx.impl.host;

import io.vertx.core.Closeable;
import io.vertx.core.internal.CloseableResource;
import io.vertx.core.net.NetClient;
import java.lang.StackWalker.StackFrame;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The TCP clients that SQL pools make for themselves. Vert.x ties each to the context that made the
 * pool, though the pool closes it. Left there, it would keep its actor for good, or be closed under
 * the other users of a shared pool. Thread-safe.
 */
final class PoolTransports {
  /** A client refers to its hook only weakly. */
  private static final Set<Closeable> OPEN = ConcurrentHashMap.newKeySet();

  private PoolTransports() {}

  /** Takes a hook that is being added if it is such a client's, and says whether it was. */
  static boolean adopt(Closeable hook) {
    return hook instanceof CloseableResource<?> resource
        && resource.get() instanceof NetClient
        && StackWalker.getInstance()
            .walk(frames -> frames.limit(24).anyMatch(PoolTransports::makesPool))
        && OPEN.add(hook);
  }

  private static boolean makesPool(StackFrame frame) {
    return frame.getClassName().startsWith("io.vertx.") && frame.getMethodName().equals("newPool");
  }

  /** A hook is being removed. */
  static void closed(Closeable hook) {
    if (hook instanceof CloseableResource) {
      OPEN.remove(hook);
    }
  }
}
