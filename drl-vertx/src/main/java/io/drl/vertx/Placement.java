package io.drl.vertx;

import io.vertx.codegen.annotations.VertxGen;

/** Which event loop a new actor runs on. */
@VertxGen
public enum Placement {
  /**
   * The spawner's event loop, except that a burst of spawns is spread over the loops unless their
   * class has proved to do little for each message.
   */
  AUTO,

  /** Always the spawner's event loop: best for actors that talk a lot and compute little. */
  LOCAL,

  /** The next event loop, round robin: best for actors that compute a lot. */
  SPREAD
}
