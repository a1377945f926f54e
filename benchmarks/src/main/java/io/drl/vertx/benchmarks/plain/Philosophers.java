package io.drl.vertx.benchmarks.plain;

import io.drl.vertx.benchmarks.workload.Forks;
import io.drl.vertx.benchmarks.workload.Workload;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;

/** Philosophers ask an arbitrator for their forks, and wait until they get them. */
final class Philosophers extends Gatherer {
  sealed interface Request {}

  record Hungry(int seat, String replyTo) implements Request {}

  record Done(int seat) implements Request {}

  record Ruling(boolean eat) {}

  private final int meals;

  Philosophers(int meals, LongConsumer answer) {
    super(1, answer);
    this.meals = meals;
  }

  @Override
  void begin() {
    spawn(new Arbitrator(meals * Workload.SEATS, address))
        .compose(
            arbitrator ->
                spawnAll(
                    IntStream.range(0, Workload.SEATS)
                        .mapToObj(seat -> new Philosopher(seat, meals, arbitrator))
                        .toList()))
        .onSuccess(all -> all.forEach(philosopher -> send(philosopher, new Ruling(false))));
  }

  private static final class Arbitrator extends PlainActor<Request> {
    private final int meals;
    private final String parent;
    private final Forks<String> forks =
        new Forks<>(philosopher -> send(philosopher, new Ruling(true)));

    Arbitrator(int meals, String parent) {
      this.meals = meals;
      this.parent = parent;
    }

    @Override
    protected void receive(Request request) {
      if (request instanceof Hungry hungry) {
        forks.request(hungry.seat(), hungry.replyTo());
      } else if (request instanceof Done done) {
        long eaten = forks.putBack(done.seat());
        if (eaten == meals) {
          send(parent, new Result(eaten));
        }
      }
    }
  }

  private static final class Philosopher extends PlainActor<Ruling> {
    private final int seat;
    private final int meals;
    private final String arbitrator;
    private int eaten;

    Philosopher(int seat, int meals, String arbitrator) {
      this.seat = seat;
      this.meals = meals;
      this.arbitrator = arbitrator;
    }

    @Override
    protected void receive(Ruling ruling) {
      if (ruling.eat()) {
        eaten++;
        send(arbitrator, new Done(seat));
      }
      if (eaten < meals) {
        send(arbitrator, new Hungry(seat, address));
      }
    }
  }
}
