/**
 * Spreads the keys of keyed types over the nodes, and takes each message to its key's one actor,
 * with no thread, clock or I/O.
 */
@NullMarked
package io.drl.vertx.impl.sharding;

import org.jspecify.annotations.NullMarked;
