package io.drl.vertx.benchmarks.plain;

import java.util.function.LongConsumer;

/** A first actor that sets others to work, and answers with the sum of their results. */
abstract class Gatherer extends PlainActor<Gatherer.Result> {
  record Result(long value) {}

  private final LongConsumer answer;
  private int missing;
  private long sum;

  Gatherer(int results, LongConsumer answer) {
    this.missing = results;
    this.answer = answer;
  }

  @Override
  protected final void receive(Result result) {
    sum += result.value();
    if (--missing == 0) {
      answer.accept(sum);
    }
  }
}
