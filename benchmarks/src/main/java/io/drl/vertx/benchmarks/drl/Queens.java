package io.drl.vertx.benchmarks.drl;

import io.drl.vertx.Actor;
import io.drl.vertx.ActorRef;
import io.drl.vertx.benchmarks.workload.Board;
import io.vertx.core.Future;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;

/** A master deals partial chess boards out to workers, which send back more. */
final class Queens extends Gatherer {
  sealed interface Report {}

  record Found(Board board) implements Report {}

  record Done(long solutions) implements Report {}

  private final int size;

  Queens(int size, LongConsumer answer) {
    super(1, answer);
    this.size = size;
  }

  @Override
  void begin() {
    ActorRef<Report> master = spawn(Master::new, self());
    master.tell(new Found(Board.empty(size)));
    DrlStage.release(master);
  }

  private static final class Master extends Actor<Report> {
    private final ActorRef<Result> parent;
    private final List<ActorRef<Board>> workers = new ArrayList<>();
    private int dealt;
    private int finished;
    private long solutions;

    Master(ActorRef<Result> parent) {
      this.parent = parent;
    }

    @Override
    public Future<?> start() {
      for (int i = 0; i < Board.WORKERS; i++) {
        workers.add(spawn(DrlStage.SPREAD, Worker::new, self()));
      }
      return Future.succeededFuture();
    }

    @Override
    protected void receive(Report report) {
      if (report instanceof Found found) {
        workers.get(dealt++ % workers.size()).tell(found.board());
      } else if (report instanceof Done done) {
        solutions += done.solutions();
        if (++finished == dealt) {
          parent.tell(new Result(solutions));
          workers.forEach(DrlStage::release);
        }
      }
    }
  }

  private static final class Worker extends Actor<Board> {
    private final ActorRef<Report> master;

    Worker(ActorRef<Report> master) {
      this.master = master;
    }

    @Override
    protected void receive(Board board) {
      long solutions = board.work(next -> master.tell(new Found(next)));
      master.tell(new Done(solutions));
    }
  }
}
