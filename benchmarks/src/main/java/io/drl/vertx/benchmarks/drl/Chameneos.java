package io.drl.vertx.benchmarks.drl;

import io.drl.vertx.Actor;
import io.drl.vertx.ActorRef;
import io.drl.vertx.benchmarks.workload.Workload;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** Creatures meet in pairs at one mall, which introduces them to each other. */
final class Chameneos extends Gatherer {
  sealed interface Event {}

  record Meet(int colour, ActorRef<Event> creature) implements Event {}

  record Change(int colour) implements Event {}

  record Closed() implements Event {}

  record Home(int colour, ActorRef<Meet> mall, ActorRef<Result> parent) {}

  private final int meetings;

  Chameneos(int meetings, LongConsumer answer) {
    super(Workload.CREATURES, answer);
    this.meetings = meetings;
  }

  @Override
  void begin() {
    ActorRef<Meet> mall = spawn(DrlStage.LOCAL, Mall::new, meetings);
    for (int i = 0; i < Workload.CREATURES; i++) {
      ActorRef<Event> creature =
          spawn(DrlStage.LOCAL, Creature::new, new Home(i % 3, mall, self()));
      mall.tell(new Meet(i % 3, creature));
      DrlStage.release(creature);
    }
    DrlStage.release(mall);
  }

  private static final class Mall extends Actor<Meet> {
    private final int meetings;
    private int held;
    private @Nullable ActorRef<Event> waiting;

    Mall(int meetings) {
      this.meetings = meetings;
    }

    @Override
    protected void receive(Meet meet) {
      if (held == meetings) {
        meet.creature().tell(new Closed());
        DrlStage.release(meet.creature());
      } else if (waiting == null) {
        waiting = meet.creature();
      } else {
        held++;
        waiting.tell(meet);
        DrlStage.release(waiting);
        waiting = null;
        DrlStage.release(meet.creature());
      }
    }
  }

  private static final class Creature extends Actor<Event> {
    private final Home home;
    private int colour;
    private long met;

    Creature(Home home) {
      this.home = home;
      this.colour = home.colour();
    }

    @Override
    protected void receive(Event event) {
      if (event instanceof Meet other) {
        colour = Workload.blend(colour, other.colour());
        other.creature().tell(new Change(colour));
        DrlStage.release(other.creature());
      } else if (event instanceof Change change) {
        colour = change.colour();
      } else {
        home.parent().tell(new Result(met));
        return;
      }
      met++;
      home.mall().tell(new Meet(colour, self()));
    }
  }
}
