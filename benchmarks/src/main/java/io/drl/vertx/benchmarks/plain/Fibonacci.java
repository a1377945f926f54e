package io.drl.vertx.benchmarks.plain;

import java.util.function.LongConsumer;

/** A tree of actors, one for each call of the naive recursion. */
final class Fibonacci extends Gatherer {

  private final int index;

  Fibonacci(int index, LongConsumer answer) {
    super(1, answer);
    this.index = index;
  }

  @Override
  void begin() {
    call(this, index);
  }

  private static void call(PlainActor<Result> caller, int index) {
    Term term = new Term(index, caller.address);
    caller.spawn(term).onSuccess(ignored -> term.beginSoon());
  }

  private static final class Term extends PlainActor<Result> {
    private final int index;
    private final String caller;
    private long first;

    Term(int index, String caller) {
      this.index = index;
      this.caller = caller;
    }

    @Override
    void begin() {
      if (index <= 2) {
        finish(caller, new Result(1));
      } else {
        call(this, index - 1);
        call(this, index - 2);
      }
    }

    @Override
    protected void receive(Result result) {
      if (first == 0) {
        first = result.value();
      } else {
        finish(caller, new Result(first + result.value()));
      }
    }
  }
}
