package io.drl.vertx;

import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.impl.system.RetainedFacts;
import io.vertx.core.Future;
import io.vertx.core.ThreadingModel;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Actors on four loops spawn, pass, release and forget references at random. */
class RandomGraphTest extends OneInstance {
  private static final int ACTORS = 120_000;

  private final AtomicInteger spawned = new AtomicInteger();
  private final LongAdder sent = new LongAdder();
  private final LongAdder received = new LongAdder();
  private final LongAdder stopped = new LongAdder();

  record Work(long seed, int fuel, List<ActorRef<Work>> refs) {}

  final class Wanderer extends ActorVerticle<Work> {
    private final List<ActorRef<Work>> known = new ArrayList<>();

    @Override
    protected void receive(Work work) {
      received.increment();
      known.addAll(work.refs());
      SplittableRandom random = new SplittableRandom(work.seed());
      if (random.nextInt(50) == 0) {
        hold(vertx.timer(1 + random.nextInt(30))).onSuccess(later -> act(random, work.fuel()));
      } else {
        act(random, work.fuel());
      }
    }

    private void act(SplittableRandom random, int fuel) {
      if (known.isEmpty() || random.nextInt(3) == 0) {
        spawned.incrementAndGet();
        SpawnOptions options = new SpawnOptions(random.nextBoolean() ? SPREAD : new SpawnOptions());
        if (random.nextInt(200) == 0) {
          options.setThreadingModel(ThreadingModel.WORKER);
        }
        known.add(spawn(options, Wanderer::new));
      }
      if (fuel > 0) {
        int split = fuel > 40 ? random.nextInt(fuel) : 0;
        send(random, fuel - 1 - split);
        if (split > 0) {
          send(random, split - 1);
        }
      }
      while (!known.isEmpty() && random.nextInt(3) == 0) {
        ActorRef<Work> dropped = known.remove(random.nextInt(known.size()));
        if (random.nextBoolean()) {
          dropped.release();
        }
      }
    }

    private void send(SplittableRandom random, int fuel) {
      List<ActorRef<Work>> refs = new ArrayList<>();
      for (int i = random.nextInt(3); i > 0; i--) {
        refs.add(pick(random));
      }
      sent.increment();
      pick(random).tell(new Work(random.nextLong(), fuel, refs));
    }

    private ActorRef<Work> pick(SplittableRandom random) {
      return random.nextInt(8) == 0 ? self() : known.get(random.nextInt(known.size()));
    }

    @Override
    public Future<?> stop() {
      stopped.increment();
      return Future.succeededFuture();
    }
  }

  @ParameterizedTest
  @EnumSource(Algorithm.class)
  void noMessageIsLostAndEveryActorIsUndeployed(Algorithm algorithm) {
    reopen(new DrlOptions().setAlgorithm(algorithm).setSnapshotDelay(1));
    Set<String> before = vertx.deploymentIDs();
    int fuel = 3 * ACTORS;
    ActorRef<Work> first = system.spawn(Wanderer::new);
    first.tell(new Work(Long.getLong("seed", 1), fuel, List.of()));
    first.release();

    until(() -> received.sum() > fuel / 2);
    System.gc(); // so that forgotten references are released in mid-run too
    until(() -> received.sum() == fuel + 1 && live() == 0);

    assertThat(sent.sum()).isEqualTo(fuel);
    assertThat(spawned.get()).isGreaterThan(100_000);
    assertThat(stopped.sum()).isEqualTo(spawned.get() + 1);
    assertThat(system.statistics().getDeadLetters()).isZero();
    assertThat(vertx.deploymentIDs()).isEqualTo(before);
    assertThat(RetainedFacts.of(system)).isZero();
  }
}
