/** Explains and draws the actor graph, from portraits that the runtime takes of single actors. */
@NullMarked
package io.drl.vertx.impl.inspection;

import org.jspecify.annotations.NullMarked;
