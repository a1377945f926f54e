package io.drl.vertx.benchmarks.plain;

import java.util.function.LongConsumer;

/** One actor floods another with numbers, then asks for their sum. */
final class Counting extends Gatherer {
  sealed interface Command {}

  record Add(int amount) implements Command {}

  record Retrieve(String replyTo) implements Command {}

  private final int count;

  Counting(int count, LongConsumer answer) {
    super(1, answer);
    this.count = count;
  }

  @Override
  void begin() {
    spawn(new Counter())
        .onSuccess(
            counter -> {
              for (int i = 1; i <= count; i++) {
                send(counter, new Add(i));
              }
              send(counter, new Retrieve(address));
            });
  }

  private static final class Counter extends PlainActor<Command> {
    private long sum;

    @Override
    protected void receive(Command command) {
      if (command instanceof Add add) {
        sum += add.amount();
      } else if (command instanceof Retrieve retrieve) {
        send(retrieve.replyTo(), new Result(sum));
      }
    }
  }
}
