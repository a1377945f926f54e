package io.drl.vertx.impl.remote;

import io.drl.vertx.impl.cluster.ClusterMember;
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
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Which node has each registered name, in a map of the cluster manager's. An entry holds no
 * reference, and counts only while its node is a member, so one that a crash leaves behind blocks
 * nothing. Owned by the link thread.
 */
final class NameDirectory {
  private final Vertx vertx;
  private final ClusterMember member;
  private final MemberDirectory members;
  private final Supplier<Future<List<String>>> listed;
  private final Holder self;
  private final Set<String> own = new HashSet<>();
  private @Nullable Future<AsyncMap<String, String>> map;
  private Future<?> repairing = Future.succeededFuture();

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
   * @param listed reads the cluster manager's list of node ids afresh
   */
  NameDirectory(
      Vertx vertx,
      long node,
      String nodeId,
      ClusterMember member,
      MemberDirectory members,
      Supplier<Future<List<String>>> listed) {
    this.vertx = vertx;
    this.self = new Holder(node, nodeId);
    this.member = member;
    this.members = members;
    this.listed = listed;
  }

  Future<Boolean> claim(String name) {
    // A node that is out of the cluster must not take names from those that are in it.
    Future<Boolean> claimed =
        member.isFenced()
            ? locate(name).map(holder -> holder == self.node)
            : map().compose(entries -> claim(entries, name));
    return claimed.map(
        free -> {
          if (free) {
            own.add(name);
          }
          return free;
        });
  }

  Future<Void> unclaim(String name) {
    own.remove(name);
    return repairing
        .compose(repaired -> map())
        .compose(entries -> entries.removeIfPresent(name, self.text()))
        .mapEmpty();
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
              return counts(holder).map(counts -> counts ? holder.node : self.node);
            });
  }

  /** After a crash: removes the lost nodes' entries, and restores ours if they went down too. */
  void repair() {
    repairing =
        repairing
            .compose(before -> map())
            .compose(entries -> entries.entries().compose(all -> repair(entries, all)))
            .otherwise(
                failure -> {
                  Log.LOG.log(Level.WARNING, "Registered names could not be checked", failure);
                  return null;
                });
  }

  private Future<Void> repair(AsyncMap<String, String> entries, Map<String, String> all) {
    if (member.isFenced()) {
      return Future.succeededFuture();
    }
    List<Future<?>> changes = new ArrayList<>();
    all.forEach(
        (name, text) -> {
          if (!own.contains(name) && member.isLost(Holder.parse(text).node)) {
            changes.add(entries.removeIfPresent(name, text));
          }
        });
    for (String name : own) {
      if (!self.text().equals(all.get(name))) {
        changes.add(claim(entries, name));
      }
    }
    return Future.join(changes).mapEmpty();
  }

  private Future<Boolean> claim(AsyncMap<String, String> entries, String name) {
    return entries
        .putIfAbsent(name, self.text())
        .compose(
            text ->
                text == null || text.equals(self.text())
                    ? Future.succeededFuture(true)
                    : takeOver(entries, name, text));
  }

  private Future<Boolean> takeOver(AsyncMap<String, String> entries, String name, String text) {
    return counts(Holder.parse(text))
        .compose(
            counts ->
                counts
                    ? Future.succeededFuture(false)
                    : entries.removeIfPresent(name, text).compose(gone -> claim(entries, name)));
  }

  /** Whether a holder is a member. One not heard of may be joining, or long gone. */
  private Future<Boolean> counts(Holder holder) {
    long node = holder.node;
    if (members.has(node)
        || member.isLost(node)
        || member.isFenced()
        || holder.nodeId.equals(self.nodeId)) {
      return Future.succeededFuture(members.has(node));
    }
    return listed
        .get()
        .compose(
            nodeIds ->
                nodeIds.contains(holder.nodeId)
                    ? members.await(() -> members.has(node) || member.isLost(node))
                    : members.whenReady())
        .map(waited -> member.isPeer(node));
  }

  private Future<AsyncMap<String, String>> map() {
    if (map == null || map.failed()) {
      map = vertx.sharedData().getClusterWideMap("__drl.names");
    }
    return map;
  }
}
