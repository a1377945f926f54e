package io.drl.vertx.benchmarks.pekko;

import java.util.function.LongConsumer;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;

/** Two actors pass a number back and forth; each ping says where to answer. */
final class PingPong extends Gatherer {
  record Ping(int number, ActorRef<Pong> replyTo) {}

  record Pong(int left) {}

  private final int rounds;

  PingPong(ActorContext<Result> context, int rounds, LongConsumer answer) {
    super(context, 1, answer);
    this.rounds = rounds;
  }

  @Override
  void begin() {
    ActorRef<Result> parent = self();
    ActorRef<Ping> ponger = spawn(Ponger::new);
    ActorRef<Pong> pinger = spawn(context -> new Pinger(context, ponger, parent));
    pinger.tell(new Pong(rounds));
  }

  private static final class Pinger extends PekkoActor<Pong> {
    private final ActorRef<Ping> ponger;
    private final ActorRef<Result> parent;
    private long sum;

    Pinger(ActorContext<Pong> context, ActorRef<Ping> ponger, ActorRef<Result> parent) {
      super(context);
      this.ponger = ponger;
      this.parent = parent;
    }

    @Override
    public Behavior<Pong> onMessage(Pong pong) {
      sum += pong.left();
      if (pong.left() > 0) {
        ponger.tell(new Ping(pong.left(), self()));
      } else {
        parent.tell(new Result(sum));
      }
      return this;
    }
  }

  private static final class Ponger extends PekkoActor<Ping> {

    Ponger(ActorContext<Ping> context) {
      super(context);
    }

    @Override
    public Behavior<Ping> onMessage(Ping ping) {
      ping.replyTo().tell(new Pong(ping.number() - 1));
      return this;
    }
  }
}
