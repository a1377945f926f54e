package io.drl.vertx.benchmarks.drl;

import io.drl.vertx.Actor;
import io.drl.vertx.ActorRef;
import io.drl.vertx.benchmarks.workload.Workload;
import io.vertx.core.Future;
import java.util.Objects;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** Rings of three actors are made, pass one token round, and are done with. */
final class Cycles extends Gatherer {
  sealed interface Command {}

  record Next(ActorRef<Command> member) implements Command {}

  record Token(int hops, ActorRef<Result> maker) implements Command {}

  record Order(int cycles, ActorRef<Result> parent) {}

  private final int cycles;

  Cycles(int cycles, LongConsumer answer) {
    super(1, answer);
    this.cycles = cycles;
  }

  @Override
  void begin() {
    DrlStage.release(spawn(Maker::new, new Order(cycles, self())));
  }

  private static final class Maker extends Actor<Result> {
    private final Order order;
    private int made;
    private long hops;

    Maker(Order order) {
      this.order = order;
    }

    @Override
    public Future<?> start() {
      while (made < Workload.CYCLES_AT_ONCE) {
        make();
      }
      return Future.succeededFuture();
    }

    @Override
    protected void receive(Result result) {
      hops += result.value();
      if (made < order.cycles()) {
        make();
      } else if (hops == 3L * made) {
        order.parent().tell(new Result(hops));
      }
    }

    private void make() {
      made++;
      ActorRef<Command> first = spawn(DrlStage.LOCAL, Member::new);
      ActorRef<Command> second = spawn(DrlStage.LOCAL, Member::new);
      ActorRef<Command> third = spawn(DrlStage.LOCAL, Member::new);
      third.tell(new Next(first));
      second.tell(new Next(third));
      first.tell(new Next(second));
      first.tell(new Token(1, self()));
      DrlStage.release(first);
      DrlStage.release(second);
      DrlStage.release(third);
    }
  }

  private static final class Member extends Actor<Command> {
    private @Nullable ActorRef<Command> next;

    @Override
    protected void receive(Command command) {
      if (command instanceof Next link) {
        next = link.member();
      } else if (command instanceof Token token) {
        if (token.hops() == 3) {
          token.maker().tell(new Result(token.hops()));
        } else {
          Objects.requireNonNull(next).tell(new Token(token.hops() + 1, token.maker()));
        }
        DrlStage.release(token.maker());
      }
    }
  }
}
