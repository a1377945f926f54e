/** Forks JVMs, repeats runs and waits for their ends. */
@NullMarked
package io.drl.vertx.benchmarks.harness;

import org.jspecify.annotations.NullMarked;
