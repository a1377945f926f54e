package io.drl.vertx.benchmarks.plain;

import io.drl.vertx.benchmarks.workload.Workload;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** Creatures meet in pairs at one mall, which introduces them to each other. */
final class Chameneos extends Gatherer {
  sealed interface Event {}

  record Meet(int colour, String creature) implements Event {}

  record Change(int colour) implements Event {}

  record Closed() implements Event {}

  private final int meetings;

  Chameneos(int meetings, LongConsumer answer) {
    super(Workload.CREATURES, answer);
    this.meetings = meetings;
  }

  @Override
  void begin() {
    spawn(new Mall(meetings))
        .onSuccess(
            mall -> {
              for (int i = 0; i < Workload.CREATURES; i++) {
                int colour = i % 3;
                spawn(new Creature(colour, mall, address))
                    .onSuccess(creature -> send(mall, new Meet(colour, creature)));
              }
            });
  }

  private static final class Mall extends PlainActor<Meet> {
    private final int meetings;
    private int held;
    private @Nullable String waiting;

    Mall(int meetings) {
      this.meetings = meetings;
    }

    @Override
    protected void receive(Meet meet) {
      if (held == meetings) {
        send(meet.creature(), new Closed());
      } else if (waiting == null) {
        waiting = meet.creature();
      } else {
        held++;
        send(waiting, meet);
        waiting = null;
      }
    }
  }

  private static final class Creature extends PlainActor<Event> {
    private final String mall;
    private final String parent;
    private int colour;
    private long met;

    Creature(int colour, String mall, String parent) {
      this.colour = colour;
      this.mall = mall;
      this.parent = parent;
    }

    @Override
    protected void receive(Event event) {
      if (event instanceof Meet other) {
        colour = Workload.blend(colour, other.colour());
        send(other.creature(), new Change(colour));
      } else if (event instanceof Change change) {
        colour = change.colour();
      } else {
        send(parent, new Result(met));
        return;
      }
      met++;
      send(mall, new Meet(colour, address));
    }
  }
}
