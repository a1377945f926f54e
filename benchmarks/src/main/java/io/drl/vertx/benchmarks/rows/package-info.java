/**
 * The measurements on one Vert.x instance. A class's {@code row} runs in the command's JVM, and its
 * {@code main} in the JVMs that the row forks; both on the main thread.
 */
@NullMarked
package io.drl.vertx.benchmarks.rows;

import org.jspecify.annotations.NullMarked;
