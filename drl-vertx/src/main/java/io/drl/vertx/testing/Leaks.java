package io.drl.vertx.testing;

import io.drl.vertx.ActorStop;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.codecs.Address;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.streams.ReadStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds and explains the actors that one test added and left. Owned by the test's thread. */
final class Leaks {
  private static final int MOST_LISTED_PER_TYPE = 100_000;
  private static final int MOST_EXPLAINED_PER_TYPE = 20;
  private static final long ROUND_MILLIS = 100;

  private final Set<String> ignoredTypes;
  private final Set<String> earlier;

  private record Resident(ActorSystem system, String type, String address) {}

  /** Notes the actors that are there already. */
  Leaks(List<ActorSystem> systems, List<Class<?>> ignored) {
    ignoredTypes = ignored.stream().map(Class::getName).collect(Collectors.toSet());
    earlier = residents(systems).map(Resident::address).collect(Collectors.toSet());
  }

  /** Collects until no new actor is left, and throws if the time is up first. */
  void requireNone(List<ActorSystem> systems, Duration limit) {
    long start = System.nanoTime();
    List<Resident> left = newcomers(systems);
    while (!left.isEmpty()) {
      systems.forEach(system -> await(system::collectNow));
      left = newcomers(systems);
      if (!left.isEmpty()) {
        if (Duration.ofNanos(System.nanoTime() - start).compareTo(limit) >= 0) {
          throw new AssertionError(report(left));
        }
        awaitStop(left.get(0).system);
      }
    }
  }

  private List<Resident> newcomers(List<ActorSystem> systems) {
    return residents(systems).filter(actor -> !earlier.contains(actor.address)).toList();
  }

  private Stream<Resident> residents(List<ActorSystem> systems) {
    List<Resident> residents = new ArrayList<>();
    for (ActorSystem system : systems) {
      for (String type : system.statistics().getLiveByType().keySet()) {
        if (!ignoredTypes.contains(type)) {
          await(() -> system.liveActors(type, MOST_LISTED_PER_TYPE))
              .forEach(address -> residents.add(new Resident(system, type, address)));
        }
      }
    }
    return residents.stream().filter(actor -> !Address.parse(actor.address).isRoot());
  }

  /** Waits for a reason to look again, but not long: a forgotten reference gives none. */
  private static void awaitStop(ActorSystem system) {
    Promise<ActorStop> stop = Promise.promise();
    ReadStream<ActorStop> stops = system.stops().handler(stop::tryComplete);
    await(() -> stop.future().timeout(ROUND_MILLIS, TimeUnit.MILLISECONDS).otherwiseEmpty());
    stops.handler(null);
  }

  private static String report(List<Resident> leaked) {
    StringBuilder text = new StringBuilder("The test leaked ");
    text.append(leaked.size()).append(leaked.size() == 1 ? " actor." : " actors.");
    leaked.stream()
        .collect(Collectors.groupingBy(Resident::type, TreeMap::new, Collectors.toList()))
        .forEach((type, actors) -> explain(type, actors, text));
    return text.toString();
  }

  private static void explain(String type, List<Resident> actors, StringBuilder text) {
    for (Resident actor : actors.subList(0, Math.min(actors.size(), MOST_EXPLAINED_PER_TYPE))) {
      text.append("\n\n").append(type).append(" at ").append(actor.address).append('\n');
      text.append(
          await(() -> actor.system.whyAlive(actor.address)).toString().indent(2).stripTrailing());
    }
    if (actors.size() > MOST_EXPLAINED_PER_TYPE) {
      text.append(
          "\n\nAnd %d more of %s.".formatted(actors.size() - MOST_EXPLAINED_PER_TYPE, type));
    }
  }

  private static <T> T await(Supplier<Future<T>> step) {
    return Blocking.await(step, "an ActorWatch");
  }
}
