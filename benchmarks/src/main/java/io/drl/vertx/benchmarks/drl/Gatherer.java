package io.drl.vertx.benchmarks.drl;

import io.drl.vertx.Actor;
import io.vertx.core.Future;
import java.util.function.LongConsumer;

/** A first actor that sets others to work, and answers with the sum of their results. */
abstract class Gatherer extends Actor<Gatherer.Result> {
  record Result(long value) {}

  private final LongConsumer answer;
  private int missing;
  private long sum;

  Gatherer(int results, LongConsumer answer) {
    this.missing = results;
    this.answer = answer;
  }

  abstract void begin();

  @Override
  public final Future<?> start() {
    begin();
    return Future.succeededFuture();
  }

  @Override
  protected final void receive(Result result) {
    sum += result.value();
    if (--missing == 0) {
      answer.accept(sum);
    }
  }
}
