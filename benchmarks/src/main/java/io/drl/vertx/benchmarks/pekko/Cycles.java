package io.drl.vertx.benchmarks.pekko;

import io.drl.vertx.benchmarks.workload.Workload;
import java.util.Objects;
import java.util.function.LongConsumer;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.jspecify.annotations.Nullable;

/** Rings of three actors are made, pass one token round, and are done with. */
final class Cycles extends Gatherer {
  sealed interface Command {}

  record Next(ActorRef<Command> member) implements Command {}

  record Token(int hops, ActorRef<Result> maker) implements Command {}

  private final int cycles;

  Cycles(ActorContext<Result> context, int cycles, LongConsumer answer) {
    super(context, 1, answer);
    this.cycles = cycles;
  }

  @Override
  void begin() {
    ActorRef<Result> parent = self();
    this.<Result>spawn(context -> new Maker(context, cycles, parent));
  }

  private static final class Maker extends PekkoActor<Result> {
    private final int cycles;
    private final ActorRef<Result> parent;
    private int made;
    private long hops;

    Maker(ActorContext<Result> context, int cycles, ActorRef<Result> parent) {
      super(context);
      this.cycles = cycles;
      this.parent = parent;
      while (made < Workload.CYCLES_AT_ONCE) {
        make();
      }
    }

    @Override
    public Behavior<Result> onMessage(Result result) {
      hops += result.value();
      if (made < cycles) {
        make();
      } else if (hops == 3L * made) {
        parent.tell(new Result(hops));
      }
      return this;
    }

    private void make() {
      made++;
      ActorRef<Command> first = spawn(Member::new);
      ActorRef<Command> second = spawn(Member::new);
      ActorRef<Command> third = spawn(Member::new);
      third.tell(new Next(first));
      second.tell(new Next(third));
      first.tell(new Next(second));
      first.tell(new Token(1, self()));
    }
  }

  private static final class Member extends PekkoActor<Command> {
    private @Nullable ActorRef<Command> next;

    Member(ActorContext<Command> context) {
      super(context);
    }

    @Override
    public Behavior<Command> onMessage(Command command) {
      if (command instanceof Next link) {
        next = link.member();
        return this;
      }
      Token token = (Token) command;
      if (token.hops() == 3) {
        token.maker().tell(new Result(token.hops()));
      } else {
        Objects.requireNonNull(next).tell(new Token(token.hops() + 1, token.maker()));
      }
      return Behaviors.stopped();
    }
  }
}
