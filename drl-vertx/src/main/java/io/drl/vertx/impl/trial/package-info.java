/** Finds the actors that only weak holds keep, on any nodes, with no thread, clock or I/O. */
@NullMarked
package io.drl.vertx.impl.trial;

import org.jspecify.annotations.NullMarked;
