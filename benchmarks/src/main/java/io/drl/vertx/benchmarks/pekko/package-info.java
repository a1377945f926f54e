/**
 * The workloads on Pekko Typed, stopped by hand. Each actor runs on the dispatcher, a turn at a
 * time.
 */
@NullMarked
package io.drl.vertx.benchmarks.pekko;

import org.jspecify.annotations.NullMarked;
