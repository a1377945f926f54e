package io.drl.vertx.testing;

import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.ActorVerticle;
import io.drl.vertx.StopCause;
import io.vertx.core.Vertx;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** Keeps every message. A duration sets a timer, and a stop cause stops it. */
class RetainingActor extends ActorVerticle<Object> {
  final List<Object> kept = new ArrayList<>();

  /** Returns the only outside reference to a cycle of two. */
  static ActorRef<Object> cycle(Vertx vertx) {
    ActorRef<Object> first = ActorSystem.of(vertx).spawn(RetainingActor::new);
    ActorRef<Object> second = ActorSystem.of(vertx).spawn(RetainingActor::new);
    first.tell(second);
    second.tell(first);
    second.release();
    return first;
  }

  @Override
  protected void receive(Object message) {
    kept.add(message);
    if (message instanceof Duration delay) {
      vertx.setTimer(delay.toMillis(), id -> {});
    } else if (message instanceof StopCause) {
      stopSelf();
    }
  }
}
