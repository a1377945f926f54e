/** Counts what happens, and publishes it to streams and the Flight Recorder. */
@NullMarked
package io.drl.vertx.impl.monitoring;

import org.jspecify.annotations.NullMarked;
