package io.drl.vertx.benchmarks.plain;

import io.drl.vertx.benchmarks.workload.Workload;
import java.util.List;
import java.util.function.LongConsumer;

/** Rings of three actors are made, pass one token round, and are done with. */
final class Cycles extends Gatherer {
  sealed interface Command {}

  record Next(String member) implements Command {}

  record Token(int hops, String maker) implements Command {}

  private final int cycles;

  Cycles(int cycles, LongConsumer answer) {
    super(1, answer);
    this.cycles = cycles;
  }

  @Override
  void begin() {
    Maker maker = new Maker(cycles, address);
    spawn(maker).onSuccess(deployed -> maker.beginSoon());
  }

  private static final class Maker extends PlainActor<Result> {
    private final int cycles;
    private final String parent;
    private int made;
    private long hops;

    Maker(int cycles, String parent) {
      this.cycles = cycles;
      this.parent = parent;
    }

    @Override
    void begin() {
      while (made < Workload.CYCLES_AT_ONCE) {
        make();
      }
    }

    @Override
    protected void receive(Result result) {
      hops += result.value();
      if (made < cycles) {
        make();
      } else if (hops == 3L * made) {
        send(parent, new Result(hops));
      }
    }

    private void make() {
      made++;
      spawnAll(List.of(new Member(), new Member(), new Member()))
          .onSuccess(
              ring -> {
                for (int i = 2; i >= 0; i--) {
                  send(ring.get(i), new Next(ring.get((i + 1) % 3)));
                }
                send(ring.get(0), new Token(1, address));
              });
    }
  }

  private static final class Member extends PlainActor<Command> {
    private String next = "";

    @Override
    protected void receive(Command command) {
      if (command instanceof Next link) {
        next = link.member();
      } else if (command instanceof Token token && token.hops() == 3) {
        finish(token.maker(), new Result(token.hops()));
      } else if (command instanceof Token token) {
        finish(next, new Token(token.hops() + 1, token.maker()));
      }
    }
  }
}
