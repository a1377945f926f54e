/** Queues and runs the work of each event loop, and knows no actor. */
@NullMarked
package io.drl.vertx.impl.loop;

import org.jspecify.annotations.NullMarked;
