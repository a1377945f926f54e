/** Assembles, opens and closes the actor system of one Vert.x instance. */
@NullMarked
package io.drl.vertx.impl.system;

import org.jspecify.annotations.NullMarked;
