package io.drl.vertx.benchmarks.pekko;

import java.util.function.LongConsumer;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;

/** A tree of actors, one for each call of the naive recursion. */
final class Fibonacci extends Gatherer {

  private final int index;

  Fibonacci(ActorContext<Result> context, int index, LongConsumer answer) {
    super(context, 1, answer);
    this.index = index;
  }

  @Override
  void begin() {
    call(this, index);
  }

  private static void call(PekkoActor<Result> caller, int index) {
    ActorRef<Result> replyTo = caller.self();
    caller.<Result>spawn(context -> new Term(context, replyTo).start(index));
  }

  private static final class Term extends PekkoActor<Result> {
    private final ActorRef<Result> caller;
    private long first;

    Term(ActorContext<Result> context, ActorRef<Result> caller) {
      super(context);
      this.caller = caller;
    }

    Behavior<Result> start(int index) {
      if (index <= 2) {
        caller.tell(new Result(1));
        return Behaviors.stopped();
      }
      call(this, index - 1);
      call(this, index - 2);
      return this;
    }

    @Override
    public Behavior<Result> onMessage(Result result) {
      if (first == 0) {
        first = result.value();
        return this;
      }
      caller.tell(new Result(first + result.value()));
      return Behaviors.stopped();
    }
  }
}
