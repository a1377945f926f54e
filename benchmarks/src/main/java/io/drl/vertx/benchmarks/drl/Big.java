package io.drl.vertx.benchmarks.drl;

import io.drl.vertx.Actor;
import io.drl.vertx.ActorRef;
import io.drl.vertx.benchmarks.workload.Workload;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.LongConsumer;

/** Every actor knows every other, and pings them at random. */
final class Big extends Gatherer {
  sealed interface Event {}

  record Peers(List<ActorRef<Event>> all) implements Event {}

  record Start() implements Event {}

  record Ping(int from) implements Event {}

  record Pong(int from) implements Event {}

  record Role(int number, int pings, ActorRef<Result> parent) {}

  private final int pings;

  Big(int pings, LongConsumer answer) {
    super(Workload.BIG_PEERS, answer);
    this.pings = pings;
  }

  @Override
  void begin() {
    List<ActorRef<Event>> all = new ArrayList<>();
    for (int i = 0; i < Workload.BIG_PEERS; i++) {
      all.add(spawn(DrlStage.LOCAL, Peer::new, new Role(i, pings, self())));
    }
    all.forEach(peer -> peer.tell(new Peers(all)));
    all.forEach(peer -> peer.tell(new Start()));
    all.forEach(DrlStage::release);
  }

  private static final class Peer extends Actor<Event> {
    private final Role role;
    private final SplittableRandom random;
    private List<ActorRef<Event>> all = List.of();
    private int sent;
    private long sum;

    Peer(Role role) {
      this.role = role;
      this.random = new SplittableRandom(role.number());
    }

    @Override
    protected void receive(Event event) {
      if (event instanceof Ping ping) {
        all.get(ping.from()).tell(new Pong(role.number()));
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
        all.get(random.nextInt(all.size())).tell(new Ping(role.number()));
      } else {
        role.parent().tell(new Result(sum));
      }
    }
  }
}
