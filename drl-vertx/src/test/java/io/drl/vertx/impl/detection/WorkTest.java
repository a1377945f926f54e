package io.drl.vertx.impl.detection;

import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.codecs.Refob;
import io.drl.vertx.codecs.Snapshot;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Work follows what changed, counted in visits and not in time. */
class WorkTest {
  private static final int MILLION = 1_000_000;
  private static final int LARGE = 20_000;

  /** Far below the size of any graph here. */
  private static final int SMALL_CHANGE = 200;

  private final Sketch sketch = new Sketch();
  private final Aggregator aggregator = new Network(1, false, false).node(1);

  @Test
  void aRingOfAMillionIsLinearAndCostsASmallCycleBesideItNothing() {
    Aggregator few = new Network(1, false, false).node(1);
    List<Sketch.Actor> small = sketch.ring(10_000, i -> 1);
    sketch.hold(Sketch.ROOT, small.get(0));
    small.forEach(actor -> few.put(actor.snapshot()));
    List<Sketch.Actor> ring = sketch.ring(MILLION, i -> 1);
    Sketch.Actor head = ring.get(0);
    Refob held = sketch.hold(Sketch.ROOT, head);
    ring.forEach(this::put);
    ring.clear();
    assertThat(few.detect()).isEmpty();
    assertThat(aggregator.detect()).isEmpty();

    assertThat(collectSmallCycle(aggregator)).isLessThanOrEqualTo(2 * collectSmallCycle(few));

    head.forget(held);
    put(head);
    assertThat(aggregator.detect()).hasSize(MILLION);
    assertThat(aggregator.isEmpty()).isTrue();
    assertThat(aggregator.work()).isLessThan(30L * MILLION);
  }

  @Test
  void aChainThatArrivesInAnyOrderIsLinear() {
    List<Sketch.Actor> chain = sketch.chain(LARGE, i -> 1);
    Sketch.Actor head = chain.get(0);
    Refob held = sketch.hold(Sketch.ROOT, head);
    Collections.shuffle(chain, new Random(1));
    for (Sketch.Actor actor : chain) {
      put(actor);
      assertThat(aggregator.detect()).isEmpty();
    }
    head.forget(held);
    put(head);

    assertThat(aggregator.detect()).hasSize(LARGE);
    assertThat(aggregator.work()).isLessThan(50L * LARGE);
  }

  @Test
  void anActorThatWakesAnywhereInARingDoesNotWalkIt() {
    List<Sketch.Actor> ring = sketch.ring(LARGE, i -> 1);
    sketch.hold(Sketch.ROOT, ring.get(0));
    ring.forEach(this::put);
    Random random = new Random(1);

    assertCheap(() -> wakeAndSleep(ring.get(0)));
    assertCheap(() -> wakeAndSleep(ring.get(random.nextInt(LARGE))));
  }

  @Test
  void aNewHeadDoesNotWalkTheChain() {
    List<Sketch.Actor> chain = sketch.chain(LARGE, i -> 1);
    Collections.reverse(chain);
    sketch.hold(Sketch.ROOT, chain.get(LARGE - 1));
    chain.forEach(this::put);

    assertCheap(
        () -> {
          Sketch.Actor old = chain.get(chain.size() - 1);
          Sketch.Actor head = sketch.actor(1);
          old.inbound.clear();
          sketch.hold(Sketch.ROOT, head);
          sketch.link(head, old);
          chain.add(head);
          put(head);
          put(old);
        });
  }

  @Test
  void aHubDoesNotPayItsDegreeWhenTheSpokeThatKeepsItChanges() {
    Sketch.Actor hub = sketch.actor(1);
    List<Sketch.Actor> spokes = new ArrayList<>();
    for (int i = 0; i < LARGE; i++) {
      Sketch.Actor spoke = sketch.actor(1);
      sketch.link(hub, spoke);
      sketch.link(spoke, hub);
      spokes.add(spoke);
    }
    Sketch.Actor[] keeper = {spokes.get(0)};
    Refob[] held = {sketch.hold(Sketch.ROOT, keeper[0])};
    put(hub);
    spokes.forEach(this::put);
    Random random = new Random(1);

    assertCheap(() -> wakeAndSleep(spokes.get(random.nextInt(LARGE))));
    assertCheap(
        () -> {
          Sketch.Actor last = keeper[0];
          last.forget(held[0]);
          keeper[0] = spokes.get(random.nextInt(LARGE));
          held[0] = sketch.hold(Sketch.ROOT, keeper[0]);
          put(keeper[0]);
          put(last);
        });
  }

  @Test
  void aRefobThatWasHandedDownALongChainIsNotFollowedAgain() {
    Sketch.Actor service = sketch.actor(1);
    List<Sketch.Actor> chain = sketch.chain(LARGE, i -> 1);
    sketch.hold(Sketch.ROOT, chain.get(0));
    Refob refob = sketch.hold(chain.get(0).address, service);
    for (int i = 0; i < LARGE; i++) {
      List<Refob> made =
          i + 1 < LARGE
              ? List.of(sketch.refob(chain.get(i + 1).address, service.address))
              : List.of();
      chain.get(i).outbound.add(new Snapshot.Outbound(refob, 0, made));
      refob = made.isEmpty() ? refob : made.get(0);
    }
    put(service);
    chain.forEach(this::put);

    assertCheap(() -> wakeAndSleep(service));
    assertCheap(() -> wakeAndSleep(chain.get(0)));
  }

  private void wakeAndSleep(Sketch.Actor actor) {
    aggregator.withdraw(actor.address);
    assertThat(aggregator.detect()).isEmpty();
    put(actor);
  }

  /** The bound is amortized, so it is checked over many changes. */
  private void assertCheap(Runnable change) {
    assertThat(aggregator.detect()).isEmpty();
    long before = aggregator.work();
    for (int i = 0; i < 1000; i++) {
      change.run();
      assertThat(aggregator.detect()).isEmpty();
    }
    assertThat((aggregator.work() - before) / 1000).isLessThan(SMALL_CHANGE);
  }

  private long collectSmallCycle(Aggregator beside) {
    long before = beside.work();
    sketch.ring(3, i -> 1).forEach(actor -> beside.put(actor.snapshot()));
    assertThat(beside.detect()).hasSize(3);
    return beside.work() - before;
  }

  private void put(Sketch.Actor actor) {
    aggregator.put(actor.snapshot());
  }
}
