package io.drl.vertx.benchmarks.drl;

import io.drl.vertx.Actor;
import io.drl.vertx.ActorRef;
import java.util.function.LongConsumer;

/** Two actors pass a number back and forth; each ping says where to answer. */
final class PingPong extends Gatherer {
  record Ping(int number, ActorRef<Pong> replyTo) {}

  record Pong(int left) {}

  record Parties(ActorRef<Ping> ponger, ActorRef<Result> parent) {}

  private final int rounds;

  PingPong(int rounds, LongConsumer answer) {
    super(1, answer);
    this.rounds = rounds;
  }

  @Override
  void begin() {
    ActorRef<Ping> ponger = spawn(DrlStage.LOCAL, Ponger::new);
    ActorRef<Pong> pinger = spawn(DrlStage.LOCAL, Pinger::new, new Parties(ponger, self()));
    pinger.tell(new Pong(rounds));
    DrlStage.release(pinger);
    DrlStage.release(ponger);
  }

  private static final class Pinger extends Actor<Pong> {
    private final Parties parties;
    private long sum;

    Pinger(Parties parties) {
      this.parties = parties;
    }

    @Override
    protected void receive(Pong pong) {
      sum += pong.left();
      if (pong.left() > 0) {
        parties.ponger().tell(new Ping(pong.left(), self()));
      } else {
        parties.parent().tell(new Result(sum));
      }
    }
  }

  private static final class Ponger extends Actor<Ping> {

    @Override
    protected void receive(Ping ping) {
      ping.replyTo().tell(new Pong(ping.number() - 1));
      DrlStage.release(ping.replyTo());
    }
  }
}
