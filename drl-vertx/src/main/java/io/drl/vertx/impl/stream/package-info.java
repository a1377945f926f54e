/** Writes to an actor with back-pressure. */
@NullMarked
package io.drl.vertx.impl.stream;

import org.jspecify.annotations.NullMarked;
