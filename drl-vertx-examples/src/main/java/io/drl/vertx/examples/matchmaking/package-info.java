/** A WebSocket game server whose players, games and clocks nobody stops by hand. */
@NullMarked
package io.drl.vertx.examples.matchmaking;

import org.jspecify.annotations.NullMarked;
