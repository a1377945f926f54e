/**
 * Runs the state machines of {@code impl.cluster} on a clustered Vert.x instance. One event loop,
 * called the link thread here, does all of that work.
 */
@NullMarked
package io.drl.vertx.impl.remote;

import org.jspecify.annotations.NullMarked;
