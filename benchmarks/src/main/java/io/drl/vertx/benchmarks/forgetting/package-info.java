/** The row of programs that never call {@code release()}. */
@NullMarked
package io.drl.vertx.benchmarks.forgetting;

import org.jspecify.annotations.NullMarked;
