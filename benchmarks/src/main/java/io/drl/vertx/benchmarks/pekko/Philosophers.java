package io.drl.vertx.benchmarks.pekko;

import io.drl.vertx.benchmarks.workload.Forks;
import io.drl.vertx.benchmarks.workload.Workload;
import java.util.function.LongConsumer;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;

/** Philosophers ask an arbitrator for their forks, and wait until they get them. */
final class Philosophers extends Gatherer {
  sealed interface Request {}

  record Hungry(int seat, ActorRef<Ruling> replyTo) implements Request {}

  record Done(int seat) implements Request {}

  record Ruling(boolean eat) {}

  private final int meals;

  Philosophers(ActorContext<Result> context, int meals, LongConsumer answer) {
    super(context, 1, answer);
    this.meals = meals;
  }

  @Override
  void begin() {
    ActorRef<Result> parent = self();
    ActorRef<Request> arbitrator =
        spawn(context -> new Arbitrator(context, meals * Workload.SEATS, parent));
    for (int i = 0; i < Workload.SEATS; i++) {
      int seat = i;
      ActorRef<Ruling> philosopher =
          spawn(context -> new Philosopher(context, seat, meals, arbitrator));
      philosopher.tell(new Ruling(false));
    }
  }

  private static final class Arbitrator extends PekkoActor<Request> {
    private final int meals;
    private final ActorRef<Result> parent;
    private final Forks<ActorRef<Ruling>> forks =
        new Forks<>(philosopher -> philosopher.tell(new Ruling(true)));

    Arbitrator(ActorContext<Request> context, int meals, ActorRef<Result> parent) {
      super(context);
      this.meals = meals;
      this.parent = parent;
    }

    @Override
    public Behavior<Request> onMessage(Request request) {
      if (request instanceof Hungry hungry) {
        forks.request(hungry.seat(), hungry.replyTo());
      } else if (request instanceof Done done) {
        long eaten = forks.putBack(done.seat());
        if (eaten == meals) {
          parent.tell(new Result(eaten));
        }
      }
      return this;
    }
  }

  private static final class Philosopher extends PekkoActor<Ruling> {
    private final int seat;
    private final int meals;
    private final ActorRef<Request> arbitrator;
    private int eaten;

    Philosopher(ActorContext<Ruling> context, int seat, int meals, ActorRef<Request> arbitrator) {
      super(context);
      this.seat = seat;
      this.meals = meals;
      this.arbitrator = arbitrator;
    }

    @Override
    public Behavior<Ruling> onMessage(Ruling ruling) {
      if (ruling.eat()) {
        eaten++;
        arbitrator.tell(new Done(seat));
      }
      if (eaten == meals) {
        return Behaviors.stopped();
      }
      arbitrator.tell(new Hungry(seat, self()));
      return this;
    }
  }
}
