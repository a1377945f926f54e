/** An actor from its start to its end, and the watches on it, with no thread, clock or I/O. */
@NullMarked
package io.drl.vertx.impl.life;

import org.jspecify.annotations.NullMarked;
