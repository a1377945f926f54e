package io.drl.vertx.benchmarks.pekko;

import io.drl.vertx.benchmarks.workload.Workload;
import java.util.function.LongConsumer;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.jspecify.annotations.Nullable;

/** Creatures meet in pairs at one mall, which introduces them to each other. */
final class Chameneos extends Gatherer {
  sealed interface Event {}

  record Meet(int colour, ActorRef<Event> creature) implements Event {}

  record Change(int colour) implements Event {}

  record Closed() implements Event {}

  record Home(int colour, ActorRef<Meet> mall, ActorRef<Result> parent) {}

  private final int meetings;

  Chameneos(ActorContext<Result> context, int meetings, LongConsumer answer) {
    super(context, Workload.CREATURES, answer);
    this.meetings = meetings;
  }

  @Override
  void begin() {
    ActorRef<Meet> mall = spawn(context -> new Mall(context, meetings));
    for (int i = 0; i < Workload.CREATURES; i++) {
      Home home = new Home(i % 3, mall, self());
      mall.tell(new Meet(i % 3, spawn(context -> new Creature(context, home))));
    }
  }

  private static final class Mall extends PekkoActor<Meet> {
    private final int meetings;
    private int held;
    private @Nullable ActorRef<Event> waiting;

    Mall(ActorContext<Meet> context, int meetings) {
      super(context);
      this.meetings = meetings;
    }

    @Override
    public Behavior<Meet> onMessage(Meet meet) {
      if (held == meetings) {
        meet.creature().tell(new Closed());
      } else if (waiting == null) {
        waiting = meet.creature();
      } else {
        held++;
        waiting.tell(meet);
        waiting = null;
      }
      return this;
    }
  }

  private static final class Creature extends PekkoActor<Event> {
    private final Home home;
    private int colour;
    private long met;

    Creature(ActorContext<Event> context, Home home) {
      super(context);
      this.home = home;
      this.colour = home.colour();
    }

    @Override
    public Behavior<Event> onMessage(Event event) {
      if (event instanceof Meet other) {
        colour = Workload.blend(colour, other.colour());
        other.creature().tell(new Change(colour));
      } else if (event instanceof Change change) {
        colour = change.colour();
      } else {
        home.parent().tell(new Result(met));
        return Behaviors.stopped();
      }
      met++;
      home.mall().tell(new Meet(colour, self()));
      return this;
    }
  }
}
