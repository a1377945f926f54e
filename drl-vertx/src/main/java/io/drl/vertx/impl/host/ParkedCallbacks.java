package io.drl.vertx.impl.host;

/** Knows whether a virtual-thread actor has a callback on a stack. Thread-safe. */
interface ParkedCallbacks {
  /** Whether one has begun and not returned. If so, the actor is told when the last has. */
  boolean any();
}
