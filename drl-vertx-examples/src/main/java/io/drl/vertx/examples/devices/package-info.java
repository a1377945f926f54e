/** Simulated thermometers, with a durable keyed actor for each, on three nodes. */
@NullMarked
package io.drl.vertx.examples.devices;

import org.jspecify.annotations.NullMarked;
