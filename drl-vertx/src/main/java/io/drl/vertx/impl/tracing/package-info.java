/** Carries traces from the sender of a message to its receiver, through Vert.x's tracer. */
@NullMarked
package io.drl.vertx.impl.tracing;

import org.jspecify.annotations.NullMarked;
