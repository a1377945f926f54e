package io.drl.vertx.impl.directory;

import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/**
 * Settles with the other nodes who has a name or a key. The cluster manager's map says whom to ask,
 * and that node has the last word. Owned by the system actor, except where a method says otherwise.
 */
public final class Claims {
  private static final long RETRY_MILLIS = 100;

  private final long self;
  private final Directory directory;
  private final Tenure tenure;
  private final Claimant claimant;
  private final Set<String> underWay = new HashSet<>();

  /** The last change to each name that is still under way, which the next must wait for. */
  private Map<String, Future<?>> changing = new HashMap<>();

  /** Who has a name after this node has tried to enter it. */
  private enum Holder {
    THIS_NODE,
    /** Another node says so itself. */
    OTHER_NODE,
    /** The map names a node that does not confirm it. */
    UNCONFIRMED
  }

  public Claims(Directory directory, Tenure tenure, Claimant claimant) {
    this.self = claimant.node();
    this.directory = directory;
    this.tenure = tenure;
    this.claimant = claimant;
  }

  /** Runs the changes to each name one after another. Claims and repairs must be made in one. */
  public <T> Future<T> inOrder(String name, Supplier<Future<T>> change) {
    Future<?> before = changing.getOrDefault(name, Future.succeededFuture());
    Future<T> result = claimant.held(before).transform(ignored -> change.get());
    changing.put(name, result);
    return result.onComplete(
        ignored -> {
          if (changing.remove(name, result) && changing.isEmpty()) {
            changing = new HashMap<>(); // or it would stay as large as the largest burst
          }
        });
  }

  boolean isChanging(String name) {
    return changing.containsKey(name);
  }

  /** Whether a name waits for other nodes, which must then not be kept waiting about it. */
  public boolean isUnderWay(String name) {
    return underWay.contains(name);
  }

  /** Claims a name that this node does not have, and says whether it got it. */
  public Future<Boolean> claim(String name) {
    underWay.add(name);
    return enter(name)
        .compose(
            holder ->
                holder == Holder.THIS_NODE
                    ? confirm(name).map(confirmed -> confirmed == self)
                    : Future.succeededFuture(false))
        .andThen(ended -> underWay.remove(name));
  }

  /** The same for a caller that goes on to ask the holder itself. Gives that holder. */
  Future<Long> claimOrFind(String name) {
    return claimant
        .held(directory.claim(name, tenure))
        .compose(holder -> holder == self ? confirm(name) : Future.succeededFuture(holder));
  }

  public Future<Void> unclaim(String name) {
    return directory.unclaim(name);
  }

  /**
   * Makes the map agree with this node about a name, or else gives way to the node in the map.
   *
   * @param held whether this node has the name
   * @param giveWay gives the name up, since another node has it too
   */
  public Future<?> repair(String name, boolean held, Supplier<Future<?>> giveWay) {
    if (!held) {
      return claimant.held(unclaim(name));
    }
    underWay.add(name);
    return enter(name)
        .andThen(ended -> underWay.remove(name))
        .compose(holder -> holder == Holder.OTHER_NODE ? giveWay.get() : Future.succeededFuture());
  }

  /** The node that has a name, or 0. For any thread, and completes on any. */
  public Future<Long> locate(String name) {
    return directory
        .locate(name, tenure)
        .compose(holder -> holder == 0 ? askAround(name) : Future.succeededFuture(holder));
  }

  /**
   * Puts this node into the map. A node that is asked about a stale entry of its own removes it.
   */
  private Future<Holder> enter(String name) {
    return claimant
        .held(directory.claim(name, tenure))
        .compose(
            first ->
                first == self
                    ? Future.succeededFuture(Holder.THIS_NODE)
                    : claimant
                        .has(first, name)
                        .otherwise(false)
                        .compose(confirmed -> enterAgain(name, confirmed ? first : 0)));
  }

  private Future<Holder> enterAgain(String name, long confirmed) {
    return claimant
        .held(directory.claim(name, tenure))
        .map(
            holder ->
                holder == self
                    ? Holder.THIS_NODE
                    : holder == confirmed ? Holder.OTHER_NODE : Holder.UNCONFIRMED);
  }

  /** Keeps a new entry unless another node has the name without one, and gives the holder. */
  private Future<Long> confirm(String name) {
    return claimant
        .held(askAround(name))
        .transform(
            other ->
                other.succeeded() && other.result() == 0
                    ? Future.succeededFuture(self)
                    : claimant
                        .held(unclaim(name))
                        .compose(
                            removed ->
                                other.succeeded()
                                    ? Future.succeededFuture(other.result())
                                    : Future.failedFuture(other.cause())));
  }

  /**
   * The node that says that it has a name which the map lacks, or 0. One that does not say is asked
   * again for as long as it answers heartbeats and the map is unsettled.
   */
  private Future<Long> askAround(String name) {
    return directory
        .unsettledPeers()
        .compose(
            peers -> {
              Promise<Long> holder = Promise.promise();
              List<Future<Boolean>> answers = new ArrayList<>();
              for (long peer : peers) {
                answers.add(claimant.has(peer, name).map(has -> has && holder.tryComplete(peer)));
              }
              Future.join(answers)
                  .onComplete(
                      all -> {
                        if (all.succeeded() || claimant.isClosing()) {
                          holder.tryComplete(0L);
                        } else if (!holder.future().isComplete()) {
                          claimant
                              .scheduler()
                              .after(RETRY_MILLIS, () -> askAround(name).onComplete(holder));
                        }
                      });
              return holder.future();
            });
  }
}
