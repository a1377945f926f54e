package io.drl.vertx.sim;

import io.drl.vertx.impl.directory.ClaimStore;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * The cluster manager's map, with one value for a name. It can lose entries, and split into two
 * that later merge, which brings old entries back.
 */
final class ClusterMap {
  /** If false, {@code putIfAbsent} is a get and then a put. */
  boolean atomic = true;

  private final World world;
  private final Map<String, String> main = new TreeMap<>();

  /** The hosts that have a map of their own, as bits, and that map. */
  private int splitOff;

  private final Map<String, String> minor = new TreeMap<>();

  // For the oracle.
  private boolean hasFailed;

  ClusterMap(World world) {
    this.world = world;
  }

  /** Each entry is lost with that chance. */
  void lose(int percent) {
    hasFailed = true;
    for (Map<String, String> entries : List.of(main, minor)) {
      for (String name : List.copyOf(entries.keySet())) {
        if (world.random.percent(percent)) {
          world.trace("the map", "loses", name);
          world.totals.entriesLost++;
          entries.remove(name);
        }
      }
    }
  }

  /** Some hosts go on with a map of their own, which has each entry with that chance. */
  void split(int hosts, int keptPercent) {
    merge();
    world.trace("the map", "splits off the hosts", Integer.toBinaryString(hosts));
    splitOff = hosts;

    hasFailed = true;
    main.forEach(
        (name, value) -> {
          if (world.random.percent(keptPercent)) {
            minor.put(name, value);
          }
        });
  }

  /** Ends a split. Either side may win where both have an entry. */
  void merge() {
    if (splitOff != 0) {
      world.trace("the map", "merges", minor);
      world.totals.merges++;
      minor.forEach(world.random.percent(70) ? main::putIfAbsent : main::put);
      minor.clear();
      splitOff = 0;
    }
  }

  boolean hasFailed() {
    return hasFailed;
  }

  boolean lists(Node node) {
    return main.values().stream().anyMatch(value -> holderOf(value) == node);
  }

  private Node holderOf(String value) {
    return world.node(Long.parseUnsignedLong(value, 0, value.indexOf(' '), 16));
  }

  /**
   * The map as one node's link thread uses it. Each call takes effect later, and ends later still.
   */
  ClaimStore seenBy(Node node) {
    return new ClaimStore() {
      @Override
      public Future<String> get(String name) {
        return call(entries -> entries.get(name));
      }

      @Override
      public Future<String> putIfAbsent(String name, String value) {
        return atomic
            ? call(entries -> entries.putIfAbsent(name, value))
            : get(name)
                .compose(
                    old ->
                        old != null
                            ? Future.succeededFuture(old)
                            : call(entries -> entries.put(name, value)).mapEmpty());
      }

      @Override
      public Future<?> removeIfEqual(String name, String value) {
        return call(entries -> entries.remove(name, value));
      }

      @Override
      public Future<Map<String, String>> entries() {
        return call(TreeMap::new);
      }

      @Override
      public Future<List<String>> nodeIds() {
        return call(entries -> world.network.listedAt(node.host));
      }

      private <T> Future<T> call(Function<Map<String, String>, T> operation) {
        Promise<T> done = Promise.promise();
        node.manager.post(
            () -> {
              T result = operation.apply((splitOff >> node.host & 1) == 1 ? minor : main);
              node.link.post(() -> done.complete(result));
            });
        return done.future();
      }
    };
  }
}
