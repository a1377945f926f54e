package io.drl.vertx.cluster;

import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.ActorVerticle;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

/**
 * An actor of the random workload. Each step that reaches it spawns, passes on and forgets
 * references at random, and then moves to an acquaintance, on whichever node that is.
 */
final class RandomActor extends ActorVerticle<RandomActor.Step> {
  static final String TYPE = "random";

  record Known(ActorRef<Step> actor, String node) {}

  record Step(long seed, int left, String from, List<Known> gifts) {}

  /** Steps sent and received in this JVM, for each pair of nodes. */
  static final class Totals {
    private final Map<List<String>, AtomicLong> inFlight = new ConcurrentHashMap<>();
    private final Map<String, AtomicLong> received = new ConcurrentHashMap<>();

    void sent(String from, String to) {
      inFlight.computeIfAbsent(List.of(from, to), key -> new AtomicLong()).incrementAndGet();
    }

    void received(String from, String to) {
      inFlight.computeIfAbsent(List.of(from, to), key -> new AtomicLong()).decrementAndGet();
      received.computeIfAbsent(from, key -> new AtomicLong()).incrementAndGet();
    }

    long receivedFrom(String node) {
      return received.getOrDefault(node, new AtomicLong()).get();
    }

    /** How many steps between these nodes have not arrived, or arrived twice. */
    long missingAmong(List<String> nodes) {
      return inFlight.entrySet().stream()
          .filter(pair -> nodes.containsAll(pair.getKey()))
          .mapToLong(pair -> Math.abs(pair.getValue().get()))
          .sum();
    }
  }

  private final Totals totals;
  private final String node;
  private List<Known> known = new ArrayList<>();

  private RandomActor(Totals totals, String node) {
    this.totals = totals;
    this.node = node;
  }

  static ActorSystem install(ActorSystem system, Totals totals) {
    return system
        .registerMessageType(Step.class)
        .registerActorType(TYPE, (String unused) -> new RandomActor(totals, system.nodeName()));
  }

  /**
   * Starts walks from new actors on these nodes, which all know each other, and lets go of them.
   */
  static void launch(
      ActorSystem system, Totals totals, List<String> nodes, long seed, int walks, int steps) {
    List<Known> first = new ArrayList<>();
    for (String node : nodes) {
      first.add(new Known(Waits.get(system.spawnOn(node, TYPE, "")), node));
    }
    Random random = new Random(seed);
    for (int i = 0; i < walks; i++) {
      Known start = first.get(i % first.size());
      totals.sent(system.nodeName(), start.node);
      start.actor.tell(new Step(random.nextLong(), steps, system.nodeName(), first));
    }
    first.forEach(each -> each.actor.release());
  }

  @Override
  protected void receive(Step step) {
    totals.received(step.from, node);
    Random random = new Random(step.seed);
    known.addAll(step.gifts);
    if (random.nextInt(4) == 0) {
      known.add(new Known(spawn(() -> new RandomActor(totals, node)), node));
    }
    // One acquaintance on each node is kept, or every walk would settle on a single node.
    Collections.shuffle(known, random);
    Map<String, Known> kept = new TreeMap<>();
    for (Known each : known) {
      if (kept.putIfAbsent(each.node, each) != null) {
        each.actor.release();
      }
    }
    known = new ArrayList<>(kept.values());
    if (step.left > 0) {
      Known next = known.get(random.nextInt(known.size()));
      List<Known> gifts = new ArrayList<>(known);
      gifts.add(new Known(self(), node));
      totals.sent(node, next.node);
      next.actor.tell(new Step(random.nextLong(), step.left - 1, node, gifts));
    }
  }
}
