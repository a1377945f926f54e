/** Explains why an actor is alive and draws the actor graph, from views of single owners. */
@NullMarked
package io.drl.vertx.impl.inspection;

import org.jspecify.annotations.NullMarked;
