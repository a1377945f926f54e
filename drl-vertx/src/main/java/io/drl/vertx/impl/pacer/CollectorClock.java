package io.drl.vertx.impl.pacer;

/** Measures the processor time of the JVM's collector from when it is made, in milliseconds. */
interface CollectorClock {
  /** All of it, in pauses and beside the application. */
  long total();

  /** At least the part that is concurrent marking. */
  default long marking() {
    return total();
  }

  /** No sign of the requested cycle has come yet, so older marking was for one of the JVM's own. */
  default void stillWaiting() {}

  /**
   * The part that a requested concurrent cycle caused. A busy JVM pauses many times meanwhile.
   *
   * @param requested how many young collections the request has caused
   * @param all how many young and full collections G1 has made on this clock
   */
  default long ofCycle(long requested, long all) {
    return total();
  }
}
