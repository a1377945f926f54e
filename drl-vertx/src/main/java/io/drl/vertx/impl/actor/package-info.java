/** Runs actors and their references. Every message passes through it. */
@NullMarked
package io.drl.vertx.impl.actor;

import org.jspecify.annotations.NullMarked;
