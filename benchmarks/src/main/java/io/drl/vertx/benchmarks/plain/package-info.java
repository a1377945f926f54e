/**
 * The workloads as plain verticles on the event bus, undeployed by hand. Each runs on its event
 * loop.
 */
@NullMarked
package io.drl.vertx.benchmarks.plain;

import org.jspecify.annotations.NullMarked;
