package io.drl.vertx.benchmarks.drl;

import io.drl.vertx.Actor;
import io.drl.vertx.ActorRef;
import io.drl.vertx.benchmarks.workload.Forks;
import io.drl.vertx.benchmarks.workload.Workload;
import java.util.function.LongConsumer;

/** Philosophers ask an arbitrator for their forks, and wait until they get them. */
final class Philosophers extends Gatherer {
  sealed interface Request {}

  record Hungry(int seat, ActorRef<Ruling> replyTo) implements Request {}

  record Done(int seat) implements Request {}

  record Ruling(boolean eat) {}

  record Seat(int number, int meals, ActorRef<Request> arbitrator) {}

  record Dinner(int meals, ActorRef<Result> parent) {}

  private final int meals;

  Philosophers(int meals, LongConsumer answer) {
    super(1, answer);
    this.meals = meals;
  }

  @Override
  void begin() {
    ActorRef<Request> arbitrator =
        spawn(DrlStage.LOCAL, Arbitrator::new, new Dinner(meals * Workload.SEATS, self()));
    for (int i = 0; i < Workload.SEATS; i++) {
      ActorRef<Ruling> philosopher =
          spawn(DrlStage.LOCAL, Philosopher::new, new Seat(i, meals, arbitrator));
      philosopher.tell(new Ruling(false));
      DrlStage.release(philosopher);
    }
    DrlStage.release(arbitrator);
  }

  private static final class Arbitrator extends Actor<Request> {
    private final Dinner dinner;
    private final Forks<ActorRef<Ruling>> forks =
        new Forks<>(
            philosopher -> {
              philosopher.tell(new Ruling(true));
              DrlStage.release(philosopher);
            });

    Arbitrator(Dinner dinner) {
      this.dinner = dinner;
    }

    @Override
    protected void receive(Request request) {
      if (request instanceof Hungry hungry) {
        forks.request(hungry.seat(), hungry.replyTo());
      } else if (request instanceof Done done) {
        long eaten = forks.putBack(done.seat());
        if (eaten == dinner.meals()) {
          dinner.parent().tell(new Result(eaten));
        }
      }
    }
  }

  private static final class Philosopher extends Actor<Ruling> {
    private final Seat seat;
    private int eaten;

    Philosopher(Seat seat) {
      this.seat = seat;
    }

    @Override
    protected void receive(Ruling ruling) {
      if (ruling.eat()) {
        eaten++;
        seat.arbitrator().tell(new Done(seat.number()));
      }
      if (eaten < seat.meals()) {
        seat.arbitrator().tell(new Hungry(seat.number(), self()));
      }
    }
  }
}
