package io.drl.vertx.benchmarks.drl;

import io.drl.vertx.Actor;
import io.drl.vertx.ActorRef;
import io.vertx.core.Future;
import java.util.function.LongConsumer;

/** A tree of actors, one for each call of the naive recursion. */
final class Fibonacci extends Gatherer {
  record Call(int index, ActorRef<Result> caller) {}

  private final int index;

  Fibonacci(int index, LongConsumer answer) {
    super(1, answer);
    this.index = index;
  }

  @Override
  void begin() {
    DrlStage.release(spawn(Term::new, new Call(index, self())));
  }

  private static final class Term extends Actor<Result> {
    private final Call call;
    private long first;

    Term(Call call) {
      this.call = call;
    }

    @Override
    public Future<?> start() {
      if (call.index() <= 2) {
        call.caller().tell(new Result(1));
      } else {
        DrlStage.release(spawn(Term::new, new Call(call.index() - 1, self())));
        DrlStage.release(spawn(Term::new, new Call(call.index() - 2, self())));
      }
      return Future.succeededFuture();
    }

    @Override
    protected void receive(Result result) {
      if (first == 0) {
        first = result.value();
      } else {
        call.caller().tell(new Result(first + result.value()));
      }
    }
  }
}
