package io.drl.vertx.benchmarks.plain;

import io.drl.vertx.benchmarks.workload.Board;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.stream.Stream;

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
    Master master = new Master(size, address);
    spawn(master).onSuccess(ignored -> master.beginSoon());
  }

  private static final class Master extends PlainActor<Report> {
    private final int size;
    private final String parent;
    private final List<String> workers = new ArrayList<>();
    private int dealt;
    private int finished;
    private long solutions;

    Master(int size, String parent) {
      this.size = size;
      this.parent = parent;
    }

    @Override
    void begin() {
      spawnAll(Stream.generate(() -> new Worker(address)).limit(Board.WORKERS).toList())
          .onSuccess(
              all -> {
                workers.addAll(all);
                receive(new Found(Board.empty(size)));
              });
    }

    @Override
    protected void receive(Report report) {
      if (report instanceof Found found) {
        send(workers.get(dealt++ % workers.size()), found.board());
      } else if (report instanceof Done done) {
        solutions += done.solutions();
        if (++finished == dealt) {
          send(parent, new Result(solutions));
        }
      }
    }
  }

  private static final class Worker extends PlainActor<Board> {
    private final String master;

    Worker(String master) {
      this.master = master;
    }

    @Override
    protected void receive(Board board) {
      long solutions = board.work(next -> send(master, new Found(next)));
      send(master, new Done(solutions));
    }
  }
}
