package io.drl.vertx.benchmarks.plain;

import io.drl.vertx.benchmarks.workload.Workload;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;

/** Every actor knows every other, and pings them at random. */
final class Big extends Gatherer {
  sealed interface Event {}

  record Peers(List<String> all) implements Event {}

  record Start() implements Event {}

  record Ping(int from) implements Event {}

  record Pong(int from) implements Event {}

  record Role(int number, int pings, String parent) {}

  private final int pings;

  Big(int pings, LongConsumer answer) {
    super(Workload.BIG_PEERS, answer);
    this.pings = pings;
  }

  @Override
  void begin() {
    spawnAll(
            IntStream.range(0, Workload.BIG_PEERS)
                .mapToObj(i -> new Peer(new Role(i, pings, address)))
                .toList())
        .onSuccess(
            all -> {
              all.forEach(peer -> send(peer, new Peers(all)));
              all.forEach(peer -> send(peer, new Start()));
            });
  }

  private static final class Peer extends PlainActor<Event> {
    private final Role role;
    private final SplittableRandom random;
    private List<String> all = List.of();
    private int sent;
    private long sum;

    Peer(Role role) {
      this.role = role;
      this.random = new SplittableRandom(role.number());
    }

    @Override
    protected void receive(Event event) {
      if (event instanceof Ping ping) {
        send(all.get(ping.from()), new Pong(role.number()));
      } else if (event instanceof Pong pong) {
        sum += pong.from();
        pingNext();
      } else if (event instanceof Peers peers) {
        all = peers.all();
      } else {
        pingNext();
      }
    }

    private void pingNext() {
      if (sent++ < role.pings()) {
        send(all.get(random.nextInt(all.size())), new Ping(role.number()));
      } else {
        send(role.parent(), new Result(sum));
      }
    }
  }
}
