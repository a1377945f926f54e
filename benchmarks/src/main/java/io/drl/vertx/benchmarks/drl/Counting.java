package io.drl.vertx.benchmarks.drl;

import io.drl.vertx.Actor;
import io.drl.vertx.ActorRef;
import java.util.function.LongConsumer;

/** One actor floods another with numbers, then asks for their sum. */
final class Counting extends Gatherer {
  sealed interface Command {}

  record Add(int amount) implements Command {}

  record Retrieve(ActorRef<Result> replyTo) implements Command {}

  private final int count;

  Counting(int count, LongConsumer answer) {
    super(1, answer);
    this.count = count;
  }

  @Override
  void begin() {
    ActorRef<Command> counter = spawn(Counter::new);
    for (int i = 1; i <= count; i++) {
      counter.tell(new Add(i));
    }
    counter.tell(new Retrieve(self()));
    DrlStage.release(counter);
  }

  private static final class Counter extends Actor<Command> {
    private long sum;

    @Override
    protected void receive(Command command) {
      if (command instanceof Add add) {
        sum += add.amount();
      } else if (command instanceof Retrieve retrieve) {
        retrieve.replyTo().tell(new Result(sum));
      }
    }
  }
}
