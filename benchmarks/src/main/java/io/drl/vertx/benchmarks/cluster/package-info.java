/**
 * The measurements across JVMs, all on loopback. A class's {@code row} runs in the command's JVM,
 * and its {@code main} is the first node, which starts the others; both on the main thread.
 */
@NullMarked
package io.drl.vertx.benchmarks.cluster;

import org.jspecify.annotations.NullMarked;
