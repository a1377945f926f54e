/** Runs the aggregator, and turns its verdicts into stops. */
@NullMarked
package io.drl.vertx.impl.collector;

import org.jspecify.annotations.NullMarked;
