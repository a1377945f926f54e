/** JMH benchmarks. Each invocation has one event loop do many operations, and waits for it. */
@NullMarked
package io.drl.vertx.benchmarks.micro;

import org.jspecify.annotations.NullMarked;
