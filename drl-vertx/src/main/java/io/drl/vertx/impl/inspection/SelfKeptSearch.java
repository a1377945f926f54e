package io.drl.vertx.impl.inspection;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.impl.actor.ActorCell;
import io.drl.vertx.impl.actor.ActorLoop;
import io.drl.vertx.impl.actor.Node;
import io.drl.vertx.impl.host.LastingHook;
import io.drl.vertx.impl.verticle.ActorType;
import io.drl.vertx.impl.verticle.HookAlarm;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * One look for the actors of a class that only their own lasting hooks keep. It has the loops read
 * a sample and its owners, within a budget. Owned by one thread, which it blocks.
 */
final class SelfKeptSearch {
  /** The sample is taken in doubling batches, so that a spent budget leaves the first decided. */
  private static final int FIRST_BATCH = 16;

  private static final int MOST_FACTS = 50_000;
  private static final int MOST_ROUNDS = 256;

  /** The pause that each step earns. It is counted, since the clock would count a cold JVM too. */
  private static final long REST_MICROS_PER_ACTOR = 100;

  private static final long REST_MICROS_PER_FACT = 200;
  private static final long REST_MICROS_PER_ROUND = 15_000;

  private final Node node;
  private final ActorType type;
  private final Consumer<Future<?>> await;
  private final PinnedSample sample;
  private final OwnerGraph graph;
  private final Set<ActorLoop> listed = ConcurrentHashMap.newKeySet();
  private final AtomicInteger factsRead = new AtomicInteger();
  private int rounds;

  SelfKeptSearch(Node node, ActorType type, LingeredKeys keys, Consumer<Future<?>> await) {
    this.node = node;
    this.type = type;
    this.await = await;
    sample = new PinnedSample(type);
    graph = new OwnerGraph(node.id, keys);
  }

  SelfKeptCount count() {
    await.accept(node.loops.forEachOwner(sample::offer));
    List<Address> drawn = sample.hasMany(type) ? sample.drawn() : List.of();
    int taken = 0;
    while (taken < drawn.size() && hasBudget()) {
      int end = Math.min(2 * taken + FIRST_BATCH, drawn.size());
      drawn.subList(taken, end).forEach(graph::want);
      taken = end;
      while (graph.wantsMore()) {
        List<Address> wanted = graph.takeWanted();
        Map<Address, ActorReading> readings = hasBudget() ? read(wanted) : Map.of();
        wanted.forEach(each -> graph.add(each, readings.getOrDefault(each, ActorReading.UNREAD)));
      }
    }
    return tally(drawn.subList(0, taken));
  }

  private boolean hasBudget() {
    return factsRead.get() < MOST_FACTS && rounds < MOST_ROUNDS;
  }

  private Map<Address, ActorReading> read(List<Address> actors) {
    rounds++;
    Map<Address, ActorReading> readings = new ConcurrentHashMap<>();
    List<Future<Void>> parts = new ArrayList<>();
    actors.stream()
        .collect(Collectors.groupingBy(node.loops::of))
        .forEach(
            (loop, own) -> {
              Promise<Void> done = Promise.promise();
              loop.submit(
                  () ->
                      listDeferred(loop, own)
                          .compose(ready -> loop.forEach(own, each -> read(loop, each, readings)))
                          .onComplete(done));
              parts.add(done.future());
            });
    await.accept(Future.join(parts));
    return readings;
  }

  /** A deferred refob does not show its owner. Listing costs memory, so it is done only at need. */
  private Future<Void> listDeferred(ActorLoop loop, List<Address> actors) {
    boolean needed =
        actors.stream()
            .map(loop::actorAt)
            .anyMatch(each -> each != null && each.facts.hasDeferred());
    return needed && listed.add(loop) ? loop.listDeferred() : Future.succeededFuture();
  }

  private void read(ActorLoop loop, Address address, Map<Address, ActorReading> readings) {
    ActorCell actor = loop.actorAt(address);
    if (actor != null && factsRead.get() < MOST_FACTS) {
      ActorReading reading = ActorReading.of(actor, sample.hasMany(actor.type));
      factsRead.addAndGet(reading.size());
      readings.put(address, reading);
    }
  }

  private SelfKeptCount tally(List<Address> taken) {
    graph.creditSupervisors(taken);
    Set<LastingHook> hooks = EnumSet.noneOf(LastingHook.class);
    int candidates = 0;
    int unkept = 0;
    int unsure = 0;
    for (Address actor : taken) {
      ActorReading reading = graph.reading(actor);
      if (reading.hooks().isEmpty() && !reading.equals(ActorReading.UNREAD)) {
        continue;
      }
      candidates++;
      Standing standing = graph.standing(actor);
      if (standing == Standing.UNKEPT) {
        unkept++;
        hooks.addAll(reading.hooks());
      } else if (standing == Standing.UNSURE) {
        unsure++;
      }
    }
    int population = taken.isEmpty() ? 0 : sample.pinned(type);
    int suspects = unkept + unsure;
    boolean fewSuspects = (long) suspects * population < (long) HookAlarm.MANY * taken.size();
    long restMicros =
        REST_MICROS_PER_ACTOR * node.types.live()
            + REST_MICROS_PER_FACT * factsRead.get()
            + REST_MICROS_PER_ROUND * rounds;
    return new SelfKeptCount(
        SelfKeptCount.high(candidates, taken.size(), population),
        SelfKeptCount.low(unkept, taken.size(), population),
        SelfKeptCount.high(fewSuspects ? candidates : suspects, taken.size(), population),
        hooks,
        restMicros / 1_000);
  }
}
