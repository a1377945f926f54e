package io.drl.vertx.graph;

import io.drl.vertx.ActorRef;

/** A reference, its target's entry, and when its owner got it. */
record Contact(ActorRef<Message> ref, Life life, long since) {
  Contact(ActorRef<Message> ref, Life life) {
    this(ref, life, System.nanoTime());
  }

  long ageMillis() {
    return (System.nanoTime() - since) / 1_000_000;
  }
}
