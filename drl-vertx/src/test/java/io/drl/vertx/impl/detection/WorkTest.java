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

  private final SnapshotBuilder builder = new SnapshotBuilder();
  private final Aggregator aggregator = new Network(1, false, false).node(1);

  @Test
  void aRingOfAMillionIsLinearAndCostsASmallCycleBesideItNothing() {
    Aggregator few = new Network(1, false, false).node(1);
    List<SnapshotBuilder.Actor> small = builder.ring(10_000, i -> 1);
    builder.hold(SnapshotBuilder.ROOT, small.get(0));
    small.forEach(actor -> few.put(actor.snapshot()));
    List<SnapshotBuilder.Actor> ring = builder.ring(MILLION, i -> 1);
    SnapshotBuilder.Actor head = ring.get(0);
    Refob held = builder.hold(SnapshotBuilder.ROOT, head);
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
    List<SnapshotBuilder.Actor> chain = builder.chain(LARGE, i -> 1);
    SnapshotBuilder.Actor head = chain.get(0);
    Refob held = builder.hold(SnapshotBuilder.ROOT, head);
    Collections.shuffle(chain, new Random(1));
    for (SnapshotBuilder.Actor actor : chain) {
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
    List<SnapshotBuilder.Actor> ring = builder.ring(LARGE, i -> 1);
    builder.hold(SnapshotBuilder.ROOT, ring.get(0));
    ring.forEach(this::put);
    Random random = new Random(1);

    assertCheap(() -> wakeAndSleep(ring.get(0)));
    assertCheap(() -> wakeAndSleep(ring.get(random.nextInt(LARGE))));
  }

  @Test
  void aNewHeadDoesNotWalkTheChain() {
    List<SnapshotBuilder.Actor> chain = builder.chain(LARGE, i -> 1);
    Collections.reverse(chain);
    builder.hold(SnapshotBuilder.ROOT, chain.get(LARGE - 1));
    chain.forEach(this::put);

    assertCheap(
        () -> {
          SnapshotBuilder.Actor old = chain.get(chain.size() - 1);
          SnapshotBuilder.Actor head = builder.actor(1);
          old.inbound.clear();
          builder.hold(SnapshotBuilder.ROOT, head);
          builder.link(head, old);
          chain.add(head);
          put(head);
          put(old);
        });
  }

  @Test
  void aHubDoesNotPayItsDegreeWhenTheSpokeThatKeepsItChanges() {
    SnapshotBuilder.Actor hub = builder.actor(1);
    List<SnapshotBuilder.Actor> spokes = new ArrayList<>();
    for (int i = 0; i < LARGE; i++) {
      SnapshotBuilder.Actor spoke = builder.actor(1);
      builder.link(hub, spoke);
      builder.link(spoke, hub);
      spokes.add(spoke);
    }
    SnapshotBuilder.Actor[] keeper = {spokes.get(0)};
    Refob[] held = {builder.hold(SnapshotBuilder.ROOT, keeper[0])};
    put(hub);
    spokes.forEach(this::put);
    Random random = new Random(1);

    assertCheap(() -> wakeAndSleep(spokes.get(random.nextInt(LARGE))));
    assertCheap(
        () -> {
          SnapshotBuilder.Actor last = keeper[0];
          last.forget(held[0]);
          keeper[0] = spokes.get(random.nextInt(LARGE));
          held[0] = builder.hold(SnapshotBuilder.ROOT, keeper[0]);
          put(keeper[0]);
          put(last);
        });
  }

  @Test
  void aRefobThatWasHandedDownALongChainIsNotFollowedAgain() {
    SnapshotBuilder.Actor service = builder.actor(1);
    List<SnapshotBuilder.Actor> chain = builder.chain(LARGE, i -> 1);
    builder.hold(SnapshotBuilder.ROOT, chain.get(0));
    Refob refob = builder.hold(chain.get(0).address, service);
    for (int i = 0; i < LARGE; i++) {
      List<Refob> made =
          i + 1 < LARGE
              ? List.of(builder.refob(chain.get(i + 1).address, service.address))
              : List.of();
      chain.get(i).outbound.add(new Snapshot.Outbound(refob, 0, made));
      refob = made.isEmpty() ? refob : made.get(0);
    }
    put(service);
    chain.forEach(this::put);

    assertCheap(() -> wakeAndSleep(service));
    assertCheap(() -> wakeAndSleep(chain.get(0)));
  }

  private void wakeAndSleep(SnapshotBuilder.Actor actor) {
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
    builder.ring(3, i -> 1).forEach(actor -> beside.put(actor.snapshot()));
    assertThat(beside.detect()).hasSize(3);
    return beside.work() - before;
  }

  private void put(SnapshotBuilder.Actor actor) {
    aggregator.put(actor.snapshot());
  }
}
