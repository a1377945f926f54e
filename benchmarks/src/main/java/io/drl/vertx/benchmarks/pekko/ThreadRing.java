package io.drl.vertx.benchmarks.pekko;

import io.drl.vertx.benchmarks.workload.Workload;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.LongConsumer;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.jspecify.annotations.Nullable;

/** One token goes round a ring of actors. */
final class ThreadRing extends Gatherer {
  sealed interface Command {}

  record Next(ActorRef<Command> member) implements Command {}

  record Token(int hopsLeft, long sum) implements Command {}

  private final int hops;

  ThreadRing(ActorContext<Result> context, int hops, LongConsumer answer) {
    super(context, 1, answer);
    this.hops = hops;
  }

  @Override
  void begin() {
    ActorRef<Result> parent = self();
    List<ActorRef<Command>> ring = new ArrayList<>();
    for (int i = 0; i < Workload.RING_MEMBERS; i++) {
      int number = i;
      ring.add(spawn(context -> new Member(context, number, parent)));
    }
    for (int i = 0; i < ring.size(); i++) {
      ring.get(i).tell(new Next(ring.get((i + 1) % ring.size())));
    }
    ring.get(0).tell(new Token(hops, 0));
  }

  private static final class Member extends PekkoActor<Command> {
    private final int number;
    private final ActorRef<Result> parent;
    private @Nullable ActorRef<Command> next;

    Member(ActorContext<Command> context, int number, ActorRef<Result> parent) {
      super(context);
      this.number = number;
      this.parent = parent;
    }

    @Override
    public Behavior<Command> onMessage(Command command) {
      if (command instanceof Token token) {
        long sum = token.sum() + number;
        if (token.hopsLeft() == 0) {
          parent.tell(new Result(sum));
        } else {
          Objects.requireNonNull(next).tell(new Token(token.hopsLeft() - 1, sum));
        }
      } else if (command instanceof Next link) {
        next = link.member();
      }
      return this;
    }
  }
}
