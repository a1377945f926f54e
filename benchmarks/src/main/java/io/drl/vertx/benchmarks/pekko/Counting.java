package io.drl.vertx.benchmarks.pekko;

import java.util.function.LongConsumer;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;

/** One actor floods another with numbers, then asks for their sum. */
final class Counting extends Gatherer {
  sealed interface Command {}

  record Add(int amount) implements Command {}

  record Retrieve(ActorRef<Result> replyTo) implements Command {}

  private final int count;

  Counting(ActorContext<Result> context, int count, LongConsumer answer) {
    super(context, 1, answer);
    this.count = count;
  }

  @Override
  void begin() {
    ActorRef<Command> counter = spawn(Counter::new);
    for (int i = 1; i <= count; i++) {
      counter.tell(new Add(i));
    }
    counter.tell(new Retrieve(self()));
  }

  private static final class Counter extends PekkoActor<Command> {
    private long sum;

    Counter(ActorContext<Command> context) {
      super(context);
    }

    @Override
    public Behavior<Command> onMessage(Command command) {
      if (command instanceof Add add) {
        sum += add.amount();
      } else if (command instanceof Retrieve retrieve) {
        retrieve.replyTo().tell(new Result(sum));
      }
      return this;
    }
  }
}
