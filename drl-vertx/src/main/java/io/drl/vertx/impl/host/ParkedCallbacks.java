package io.drl.vertx.impl.host;

import io.vertx.core.internal.EventExecutor;

/** Knows whether a virtual-thread actor has a callback on a stack. Thread-safe. */
interface ParkedCallbacks {
  /** Whether one has begun and not returned. If so, the actor is told when the last has. */
  boolean any();

  /** An executor on the same queue, whose tasks do not count. */
  EventExecutor uncounted();
}
