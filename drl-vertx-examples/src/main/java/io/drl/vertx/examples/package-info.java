/** Runnable programs that use drl-vertx. */
@NullMarked
package io.drl.vertx.examples;

import org.jspecify.annotations.NullMarked;
