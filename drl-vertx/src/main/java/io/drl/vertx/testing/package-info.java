/**
 * Support for testing actors. {@link io.drl.vertx.testing.ActorLeakCheck} needs JUnit 5, which
 * {@code io.vertx:vertx-junit5} brings; the rest works with any framework.
 */
@NullMarked
package io.drl.vertx.testing;

import org.jspecify.annotations.NullMarked;
