/** The benchmark command. */
@NullMarked
package io.drl.vertx.benchmarks;

import org.jspecify.annotations.NullMarked;
