/** Turns application messages into the bytes that cross the network, and back. */
@NullMarked
package io.drl.vertx.impl.payload;

import org.jspecify.annotations.NullMarked;
