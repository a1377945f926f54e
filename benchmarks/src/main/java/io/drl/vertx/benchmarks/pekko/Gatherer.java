package io.drl.vertx.benchmarks.pekko;

import java.util.function.LongConsumer;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;

/** A first actor that sets others to work, answers with the sum of their results, and stops. */
abstract class Gatherer extends PekkoActor<Gatherer.Result> {
  record Result(long value) {}

  private final LongConsumer answer;
  private int missing;
  private long sum;

  Gatherer(ActorContext<Result> context, int results, LongConsumer answer) {
    super(context);
    this.missing = results;
    this.answer = answer;
  }

  @Override
  public final Behavior<Result> onMessage(Result result) {
    sum += result.value();
    if (--missing > 0) {
      return this;
    }
    answer.accept(sum);
    return Behaviors.stopped();
  }
}
