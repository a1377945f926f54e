package io.drl.vertx.compatibility;

import io.drl.vertx.ActorVerticle;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/** Keeps what it is sent. */
final class Holder extends ActorVerticle<Object> {
  private final Queue<Object> kept = new ConcurrentLinkedQueue<>();

  @Override
  protected void receive(Object message) {
    kept.add(message);
  }
}
