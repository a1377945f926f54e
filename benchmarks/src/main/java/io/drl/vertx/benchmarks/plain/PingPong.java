package io.drl.vertx.benchmarks.plain;

import java.util.function.LongConsumer;

/** Two actors pass a number back and forth; each ping says where to answer. */
final class PingPong extends Gatherer {
  record Ping(int number, String replyTo) {}

  record Pong(int left) {}

  private final int rounds;

  PingPong(int rounds, LongConsumer answer) {
    super(1, answer);
    this.rounds = rounds;
  }

  @Override
  void begin() {
    spawn(new Ponger())
        .compose(ponger -> spawn(new Pinger(ponger, address)))
        .onSuccess(pinger -> send(pinger, new Pong(rounds)));
  }

  private static final class Pinger extends PlainActor<Pong> {
    private final String ponger;
    private final String parent;
    private long sum;

    Pinger(String ponger, String parent) {
      this.ponger = ponger;
      this.parent = parent;
    }

    @Override
    protected void receive(Pong pong) {
      sum += pong.left();
      if (pong.left() > 0) {
        send(ponger, new Ping(pong.left(), address));
      } else {
        send(parent, new Result(sum));
      }
    }
  }

  private static final class Ponger extends PlainActor<Ping> {

    @Override
    protected void receive(Ping ping) {
      send(ping.replyTo(), new Pong(ping.number() - 1));
    }
  }
}
