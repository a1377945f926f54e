/**
 * The workloads on drl-vertx. No actor is stopped by hand, and each runs on its own event loop's
 * thread.
 */
@NullMarked
package io.drl.vertx.benchmarks.drl;

import org.jspecify.annotations.NullMarked;
