package io.drl.vertx.benchmarks.cluster;

import io.drl.vertx.Actor;
import io.drl.vertx.ActorRef;

/** The keyed actor of the sharding rows. It answers with its count of requests. */
final class Counter extends Actor<Counter.Add> {

  record Add(int amount, ActorRef<Sum> replyTo) {}

  record Sum(long value) {}

  private long value;

  @Override
  protected void receive(Add add) {
    value += add.amount;
    add.replyTo.tell(new Sum(value));
  }
}
