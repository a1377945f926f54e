package io.drl.vertx.impl.pacer;

/** Measures the processor time of the JVM's collector from when it is made, in milliseconds. */
interface CollectorClock {
  /** All of it, in pauses and beside the application. */
  long total();

  /** At least the part that is concurrent marking. */
  default long marking() {
    return total();
  }
}
