package io.drl.vertx.impl.pacer;

/** One JVM collection that ran on request. */
record Cycle(long beganNanos, long processorMillis) {}
