package io.drl.vertx.impl.directory;

import io.drl.vertx.impl.cluster.ClusterMember;
import io.drl.vertx.impl.cluster.Membership;
import io.drl.vertx.impl.time.Scheduler;
import io.vertx.core.Future;
import java.lang.System.Logger.Level;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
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
public final class NameDirectory implements Directory {
  private static final System.Logger LOG = System.getLogger("io.drl.vertx");

  /** After a change of members the map is checked again and again, as its data may still move. */
  private static final long[] REPAIR_DELAYS_MILLIS = {
    0, 1_000, 1_000, 2_000, 4_000, 8_000, 16_000, 32_000
  };

  /**
   * Members that hold data and run no Vert.x are not listed, so their loss shows only in the map.
   */
  private static final long SAMPLE_MILLIS = 5_000;

  private static final int SAMPLE_SIZE = 16;

  private final ClaimStore store;
  private final Scheduler scheduler;
  private final ClusterMember member;
  private final MemberDirectory members;

  private final Holder self;
  private final Set<String> own = new HashSet<>();

  private Consumer<Set<String>> doubted = names -> {};
  private @Nullable Set<String> listed;
  private long changes;
  private Runnable putOut = () -> {};
  private long sampledAt;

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

  /** Makes the directory without touching the cluster manager. */
  public NameDirectory(
      ClaimStore store,
      Scheduler scheduler,
      long node,
      String nodeId,
      ClusterMember member,
      MemberDirectory members) {
    this.store = store;
    this.scheduler = scheduler;
    this.self = new Holder(node, nodeId);
    this.member = member;
    this.members = members;
    sampledAt = scheduler.nowMillis();
  }

  @Override
  public void whenDoubted(Consumer<Set<String>> check) {
    doubted = check;
  }

  @Override
  public Future<Long> claim(String name, Tenure tenure) {
    Future<Long> claimed = member.isFenced() ? listedHolder(name) : enter(name, tenure);
    return claimed.map(
        holder -> {
          if (holder == self.node) {
            own.add(name);
          }
          return holder;
        });
  }

  @Override
  public Future<Void> unclaim(String name) {
    own.remove(name);
    return store.removeIfEqual(name, self.text()).mapEmpty();
  }

  @Override
  public Future<Long> locate(String name, Tenure tenure) {
    if (own.contains(name)) {
      return Future.succeededFuture(self.node);
    }
    return store
        .get(name)
        .compose(
            text -> {
              Holder holder = text == null ? self : Holder.parse(text);
              return counts(holder, tenure).map(counts -> counts ? holder.node : 0);
            });
  }

  @Override
  public Future<Membership> members(Tenure tenure) {
    return Future.succeededFuture(member.membership(tenure == Tenure.UNTIL_LOST));
  }

  @Override
  public void whenPutOut(Runnable listener) {
    putOut = listener;
  }

  /** The cluster has put this node out. */
  public void fenced() {
    putOut.run();
  }

  /** Takes the cluster manager's current list. */
  public void listed(List<String> all) {
    Set<String> before = listed;
    listed = Set.copyOf(all);
    if (before != null && !before.equals(listed)) {
      membersChanged();
    } else if (!own.isEmpty()
        && scheduler.nowMillis() - sampledAt > SAMPLE_MILLIS
        && !member.isFenced()) {
      sampledAt = scheduler.nowMillis();
      own.stream().limit(SAMPLE_SIZE).toList().forEach(this::sample);
    }
  }

  private void sample(String name) {
    store
        .get(name)
        .onSuccess(
            text -> {
              if (text == null && own.contains(name)) {
                membersChanged();
              }
            });
  }

  public void membersChanged() {

    repairLater(++changes, 0);
  }

  private void repairLater(long change, int round) {
    if (round < REPAIR_DELAYS_MILLIS.length) {
      scheduler.after(
          REPAIR_DELAYS_MILLIS[round],
          () -> {
            if (change == changes && !member.isFenced() && !member.isGone()) {
              store
                  .entries()
                  .compose(this::repair)
                  .onFailure(
                      failure ->
                          LOG.log(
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
  private Future<?> repair(Map<String, String> all) {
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
            removals.add(store.removeIfEqual(name, text));
          }
        });
    if (!differing.isEmpty()) {
      doubted.accept(differing);
    }
    return Future.join(removals);
  }

  /** A node that is out of the cluster must not take names from those that are in it. */
  private Future<Long> listedHolder(String name) {
    return store
        .get(name)
        .map(text -> text == null ? self : Holder.parse(text))
        .compose(
            holder ->
                list()
                    .map(
                        all ->
                            all.contains(holder.nodeId) && !holder.nodeId.equals(self.nodeId)
                                ? holder.node
                                : self.node));
  }

  private Future<Long> enter(String name, Tenure tenure) {
    return store
        .putIfAbsent(name, self.text())
        .compose(
            text ->
                text == null || text.equals(self.text())
                    ? Future.succeededFuture(self.node)
                    : takeOver(name, tenure, text));
  }

  private Future<Long> takeOver(String name, Tenure tenure, String text) {
    Holder holder = Holder.parse(text);
    return counts(holder, tenure)
        .compose(
            counts ->
                counts
                    ? Future.succeededFuture(holder.node)
                    : store.removeIfEqual(name, text).compose(gone -> enter(name, tenure)));
  }

  /** Whether another node is a listed member. One not heard of may be joining, or long gone. */
  private Future<Boolean> counts(Holder holder, Tenure tenure) {
    long node = holder.node;
    if (member.isLost(node) || holder.nodeId.equals(self.nodeId)) {
      return Future.succeededFuture(false);
    } else if (member.isFenced()) {
      return Future.succeededFuture(members.has(node));
    }
    boolean untilLost = tenure == Tenure.UNTIL_LOST;
    if (untilLost && member.isPeer(node)) {
      return Future.succeededFuture(true);
    }
    return list()
        .compose(
            all ->
                all.contains(holder.nodeId)
                    ? members
                        .await(() -> members.has(node) || member.isLost(node))
                        .map(waited -> member.isPeer(node))
                    : untilLost
                        ? members.whenReady().map(ready -> member.isPeer(node))
                        : Future.succeededFuture(false));
  }

  private Future<List<String>> list() {
    return store
        .nodeIds()
        .andThen(
            read -> {
              if (read.succeeded()) {
                listed(read.result());
              }
            });
  }
}
