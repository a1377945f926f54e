package io.drl.vertx.benchmarks.pekko;

import io.drl.vertx.benchmarks.workload.Board;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;

/** A master deals partial chess boards out to workers, which send back more. */
final class Queens extends Gatherer {
  sealed interface Report {}

  record Found(Board board) implements Report {}

  record Done(long solutions) implements Report {}

  private final int size;

  Queens(ActorContext<Result> context, int size, LongConsumer answer) {
    super(context, 1, answer);
    this.size = size;
  }

  @Override
  void begin() {
    ActorRef<Result> parent = self();
    ActorRef<Report> master = spawn(context -> new Master(context, parent).start());
    master.tell(new Found(Board.empty(size)));
  }

  private static final class Master extends PekkoActor<Report> {
    private final ActorRef<Result> parent;
    private final List<ActorRef<Board>> workers = new ArrayList<>();
    private int dealt;
    private int finished;
    private long solutions;

    Master(ActorContext<Report> context, ActorRef<Result> parent) {
      super(context);
      this.parent = parent;
    }

    Behavior<Report> start() {
      ActorRef<Report> master = self();
      for (int i = 0; i < Board.WORKERS; i++) {
        workers.add(spawn(context -> new Worker(context, master)));
      }
      return this;
    }

    @Override
    public Behavior<Report> onMessage(Report report) {
      if (report instanceof Found found) {
        workers.get(dealt++ % workers.size()).tell(found.board());
      } else if (report instanceof Done done) {
        solutions += done.solutions();
        if (++finished == dealt) {
          parent.tell(new Result(solutions));
        }
      }
      return this;
    }
  }

  private static final class Worker extends PekkoActor<Board> {
    private final ActorRef<Report> master;

    Worker(ActorContext<Board> context, ActorRef<Report> master) {
      super(context);
      this.master = master;
    }

    @Override
    public Behavior<Board> onMessage(Board board) {
      long solutions = board.work(next -> master.tell(new Found(next)));
      master.tell(new Done(solutions));
      return this;
    }
  }
}
