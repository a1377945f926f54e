package io.drl.vertx;

import static io.drl.vertx.ScriptedActor.script;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.drl.vertx.impl.actor.ActorRefImpl;
import io.drl.vertx.impl.verticle.TurnCost;
import io.vertx.core.Future;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The default placement learns which classes are too cheap to be worth another event loop. */
class PlacementByCostTest extends OneInstance {

  /** The samples are given, so that the machine's speed decides nothing. */
  private Set<Thread> threadsOfABurstThatTakes(long nanos) {
    ActorRef<Object> parent = system.spawn(ScriptedActor::new);
    TurnCost cost = ((ActorRefImpl<?>) parent).node.types.typeOf(Child.class).cost;
    Queue<Thread> threads = new ConcurrentLinkedQueue<>();
    parent.tell(
        script(
            me -> {
              for (int i = 0; i < 100; i++) {
                IntStream.range(0, 200).forEach(sample -> cost.add(nanos));
                me.spawn(() -> new Child(threads));
              }
            }));
    until(() -> threads.size() == 100);
    return Set.copyOf(threads);
  }

  private static final class Child extends Actor<Object> {
    private final Queue<Thread> threads;

    Child(Queue<Thread> threads) {
      this.threads = threads;
    }

    @Override
    public Future<?> start() {
      threads.add(Thread.currentThread());
      return Future.succeededFuture();
    }

    @Override
    protected void receive(Object message) {}
  }

  @Test
  void onlyABurstOfCostlyChildrenIsSpread() {
    assumeTrue(Runtime.getRuntime().availableProcessors() > 1);
    assertThat(threadsOfABurstThatTakes(200)).hasSize(1);
    assertThat(threadsOfABurstThatTakes(20_000)).hasSizeGreaterThan(1);
  }

  @Test
  void anUnknownClassIsNotCheapAndOnePauseMakesNoneCostly() {
    TurnCost cost = new TurnCost();
    cost.add(100);
    assertThat(cost.isCheap()).isFalse();
    IntStream.range(0, 50).forEach(sample -> cost.add(100));
    cost.add(1_000_000_000);
    assertThat(cost.isCheap()).isTrue();
  }

  @Test
  void aClassThatLeavesWorkToCallbacksCountsAsCostly() {
    ActorRef<Object> actor = system.spawn(ScriptedActor::new);
    for (int i = 0; i < 100; i++) {
      actor.tell(script(me -> me.hold(vertx.timer(1))));
    }
    await(actor.ask(ScriptedActor.Ping::new));
    TurnCost cost = ((ActorRefImpl<?>) actor).node.types.typeOf(ScriptedActor.class).cost;
    assertThat(cost.isUnknown()).isFalse();
    assertThat(cost.isCheap()).isFalse();
  }

  @Test
  void aCheapClassIsSpreadAgainOnlyIfItIsClearlyCostly() {
    TurnCost cost = new TurnCost();
    IntStream.range(0, 200).forEach(sample -> cost.add(1_000));
    IntStream.range(0, 30).forEach(sample -> cost.add(TurnCost.LONGEST_NANOS));
    IntStream.range(0, 1_000).forEach(sample -> cost.add(8_000));
    assertThat(cost.isCheap()).isTrue();

    IntStream.range(0, 100).forEach(sample -> cost.add(TurnCost.LONGEST_NANOS));
    assertThat(cost.isCheap()).isFalse();
  }
}
