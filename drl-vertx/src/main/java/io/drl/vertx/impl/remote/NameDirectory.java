package io.drl.vertx.impl.remote;

import io.drl.vertx.impl.cluster.ClusterMember;
import io.drl.vertx.impl.host.LoopExecutor;
import io.drl.vertx.impl.monitoring.Log;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.shareddata.AsyncMap;
import java.lang.System.Logger.Level;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Which node has each registered name, in a map of the cluster manager's. An entry holds no
 * reference, and counts only while its node is a member that the manager lists. Owned by the link
 * thread.
 *
 * <p>When members change, the map can lose entries or get old ones back. Only a holder can tell
 * which of its own are right, in order with its claims, so no node removes an entry that counts
 * unless it is its own.
 */
final class NameDirectory {
  /** After a change of members the map is checked again and again, as its data may still move. */
  private static final long[] REPAIR_DELAYS_MILLIS = {
    0, 1_000, 1_000, 2_000, 4_000, 8_000, 16_000, 32_000
  };

  /** For so long after a change, a missing entry does not show that a name is free. */
  private static final long UNSETTLED_NANOS = TimeUnit.SECONDS.toNanos(15);

  /**
   * Members that hold data and run no Vert.x are not listed, so their loss shows only in the map.
   */
  private static final long SAMPLE_NANOS = TimeUnit.SECONDS.toNanos(5);

  private static final int SAMPLE_SIZE = 16;

  private final Vertx vertx;
  private final LoopExecutor executor;
  private final ClusterMember member;
  private final MemberDirectory members;
  private final Supplier<Future<List<String>>> nodeIds;
  private final Holder self;
  private final Set<String> own = new HashSet<>();
  private @Nullable Future<AsyncMap<String, String>> map;
  private Consumer<Set<String>> doubted = names -> {};
  private @Nullable Set<String> listed;
  private long changes;
  private long changedAt;
  private long sampledAt = System.nanoTime();

  /** An entry's value. */
  private record Holder(long node, String nodeId) {
    static Holder parse(String text) {
      int space = text.indexOf(' ');
      return new Holder(Long.parseUnsignedLong(text, 0, space, 16), text.substring(space + 1));
    }

    String text() {
      return Long.toHexString(node) + " " + nodeId;
    }
  }

  /**
   * Makes the directory without touching the cluster manager.
   *
   * @param nodeIds reads the cluster manager's list afresh
   */
  NameDirectory(
      Vertx vertx,
      LoopExecutor executor,
      long node,
      String nodeId,
      ClusterMember member,
      MemberDirectory members,
      Supplier<Future<List<String>>> nodeIds) {
    this.vertx = vertx;
    this.executor = executor;
    this.self = new Holder(node, nodeId);
    this.member = member;
    this.members = members;
    this.nodeIds = nodeIds;
  }

  void whenDoubted(Consumer<Set<String>> check) {
    doubted = check;
  }

  /** Enters this node unless another counts, and gives the holder. */
  Future<Long> claim(String name) {
    // A node that is out of the cluster must not take names from those that are in it.
    Future<Long> claimed =
        member.isFenced()
            ? locate(name).map(holder -> holder == 0 ? self.node : holder)
            : map().compose(entries -> claim(entries, name));
    return claimed.map(
        holder -> {
          if (holder == self.node) {
            own.add(name);
          }
          return holder;
        });
  }

  Future<Void> unclaim(String name) {
    own.remove(name);
    return map().compose(entries -> entries.removeIfPresent(name, self.text())).mapEmpty();
  }

  Future<Long> locate(String name) {
    if (own.contains(name)) {
      return Future.succeededFuture(self.node);
    }
    return map()
        .compose(entries -> entries.get(name))
        .compose(
            text -> {
              Holder holder = text == null ? self : Holder.parse(text);
              return counts(name, holder).map(counts -> counts ? holder.node : 0);
            });
  }

  /** The other members that answer, if the map may lack names of theirs, and otherwise none. */
  Future<List<Long>> unsettledPeers() {
    return list()
        .map(
            all ->
                changes > 0 && System.nanoTime() - changedAt < UNSETTLED_NANOS
                    ? members.usable().stream().filter(node -> node != self.node).toList()
                    : List.of());
  }

  /** Takes the cluster manager's current list. */
  void listed(List<String> all) {
    Set<String> before = listed;
    listed = Set.copyOf(all);
    if (before != null && !before.equals(listed)) {
      membersChanged();
    } else if (!own.isEmpty()
        && System.nanoTime() - sampledAt > SAMPLE_NANOS
        && !member.isFenced()) {
      sampledAt = System.nanoTime();
      own.stream().limit(SAMPLE_SIZE).toList().forEach(this::sample);
    }
  }

  private void sample(String name) {
    map()
        .compose(entries -> entries.get(name))
        .onSuccess(
            text -> {
              if (text == null && own.contains(name)) {
                membersChanged();
              }
            });
  }

  void membersChanged() {
    changedAt = System.nanoTime();
    repairLater(++changes, 0);
  }

  private void repairLater(long change, int round) {
    if (round < REPAIR_DELAYS_MILLIS.length) {
      executor.schedule(
          REPAIR_DELAYS_MILLIS[round],
          () -> {
            if (change == changes && !member.isFenced() && !member.isGone()) {
              map()
                  .compose(entries -> entries.entries().compose(all -> repair(entries, all)))
                  .onFailure(
                      failure ->
                          Log.LOG.log(
                              member.isGone() ? Level.DEBUG : Level.WARNING,
                              "Registered names could not be checked",
                              failure))
                  .onComplete(ended -> repairLater(change, round + 1));
            }
          });
    }
  }

  /**
   * Removes the lost nodes' entries, and reports the names on which the map and this node differ.
   */
  private Future<?> repair(AsyncMap<String, String> entries, Map<String, String> all) {
    if (member.isFenced()) {
      return Future.succeededFuture();
    }
    Set<String> differing = new HashSet<>(own);
    List<Future<?>> removals = new ArrayList<>();
    String mine = self.text();
    all.forEach(
        (name, text) -> {
          if (text.equals(mine) && !differing.remove(name)) {
            differing.add(name);
          } else if (member.isLost(Holder.parse(text).node)) {
            removals.add(entries.removeIfPresent(name, text));
          }
        });
    if (!differing.isEmpty()) {
      doubted.accept(differing);
    }
    return Future.join(removals);
  }

  private Future<Long> claim(AsyncMap<String, String> entries, String name) {
    return entries
        .putIfAbsent(name, self.text())
        .compose(
            text ->
                text == null || text.equals(self.text())
                    ? Future.succeededFuture(self.node)
                    : takeOver(entries, name, text));
  }

  private Future<Long> takeOver(AsyncMap<String, String> entries, String name, String text) {
    Holder holder = Holder.parse(text);
    return counts(name, holder)
        .compose(
            counts ->
                counts
                    ? Future.succeededFuture(holder.node)
                    : entries.removeIfPresent(name, text).compose(gone -> claim(entries, name)));
  }

  /** Whether another node is a listed member. One not heard of may be joining, or long gone. */
  private Future<Boolean> counts(String name, Holder holder) {
    long node = holder.node;
    if (member.isLost(node) || holder.nodeId.equals(self.nodeId)) {
      return Future.succeededFuture(false);
    } else if (member.isFenced()) {
      return Future.succeededFuture(members.has(node));
    }
    boolean key = name.startsWith(ClusterAccess.KEY_PREFIX);
    if (key && member.isPeer(node)) {
      return Future.succeededFuture(true);
    }
    return list()
        .compose(
            all ->
                all.contains(holder.nodeId)
                    ? members
                        .await(() -> members.has(node) || member.isLost(node))
                        .map(waited -> member.isPeer(node))
                    : key
                        ? members.whenReady().map(ready -> member.isPeer(node))
                        : Future.succeededFuture(false));
  }

  private Future<List<String>> list() {
    return nodeIds
        .get()
        .andThen(
            read -> {
              if (read.succeeded()) {
                listed(read.result());
              }
            });
  }

  private Future<AsyncMap<String, String>> map() {
    if (map == null || map.failed()) {
      map = vertx.sharedData().getClusterWideMap("__drl.names");
    }
    return map;
  }
}
