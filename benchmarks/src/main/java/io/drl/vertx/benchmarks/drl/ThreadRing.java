package io.drl.vertx.benchmarks.drl;

import io.drl.vertx.Actor;
import io.drl.vertx.ActorRef;
import io.drl.vertx.benchmarks.workload.Workload;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** One token goes round a ring of actors. */
final class ThreadRing extends Gatherer {
  sealed interface Command {}

  record Next(ActorRef<Command> member) implements Command {}

  record Token(int hopsLeft, long sum) implements Command {}

  record Place(int number, ActorRef<Result> parent) {}

  private final int hops;

  ThreadRing(int hops, LongConsumer answer) {
    super(1, answer);
    this.hops = hops;
  }

  @Override
  void begin() {
    List<ActorRef<Command>> ring = new ArrayList<>();
    for (int i = 0; i < Workload.RING_MEMBERS; i++) {
      ring.add(spawn(DrlStage.LOCAL, Member::new, new Place(i, self())));
    }
    for (int i = 0; i < ring.size(); i++) {
      ring.get(i).tell(new Next(ring.get((i + 1) % ring.size())));
    }
    ring.get(0).tell(new Token(hops, 0));
    ring.forEach(DrlStage::release);
  }

  private static final class Member extends Actor<Command> {
    private final Place place;
    private @Nullable ActorRef<Command> next;

    Member(Place place) {
      this.place = place;
    }

    @Override
    protected void receive(Command command) {
      if (command instanceof Token token) {
        long sum = token.sum() + place.number();
        if (token.hopsLeft() == 0) {
          place.parent().tell(new Result(sum));
        } else {
          Objects.requireNonNull(next).tell(new Token(token.hopsLeft() - 1, sum));
        }
      } else if (command instanceof Next link) {
        next = link.member();
      }
    }
  }
}
