package io.drl.vertx.benchmarks.plain;

import io.drl.vertx.benchmarks.workload.Workload;
import java.util.Objects;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One token goes round a ring of actors. */
final class ThreadRing extends Gatherer {
  sealed interface Command {}

  record Next(String member) implements Command {}

  record Token(int hopsLeft, long sum) implements Command {}

  private final int hops;

  ThreadRing(int hops, LongConsumer answer) {
    super(1, answer);
    this.hops = hops;
  }

  @Override
  void begin() {
    spawnAll(
            IntStream.range(0, Workload.RING_MEMBERS)
                .mapToObj(i -> new Member(i, address))
                .toList())
        .onSuccess(
            ring -> {
              for (int i = 0; i < ring.size(); i++) {
                send(ring.get(i), new Next(ring.get((i + 1) % ring.size())));
              }
              send(ring.get(0), new Token(hops, 0));
            });
  }

  private static final class Member extends PlainActor<Command> {
    private final int number;
    private final String parent;
    private @Nullable String next;

    Member(int number, String parent) {
      this.number = number;
      this.parent = parent;
    }

    @Override
    protected void receive(Command command) {
      if (command instanceof Token token) {
        long sum = token.sum() + number;
        if (token.hopsLeft() == 0) {
          send(parent, new Result(sum));
        } else {
          send(Objects.requireNonNull(next), new Token(token.hopsLeft() - 1, sum));
        }
      } else if (command instanceof Next link) {
        next = link.member();
      }
    }
  }
}
