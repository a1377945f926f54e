/**
 * The records that travel between event loops and nodes, and their codecs. Not for applications.
 */
@NullMarked
package io.drl.vertx.codecs;

import org.jspecify.annotations.NullMarked;
