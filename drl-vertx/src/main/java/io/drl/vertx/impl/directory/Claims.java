package io.drl.vertx.impl.directory;

import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/**
 * Settles with the other nodes who has a name or a key. A {@link Claim} counts once every member
 * has agreed to it. The cluster manager's map also has an entry for it, which is what released
 * nodes go by, and which ends a conflict between nodes that did not know of each other. Owned by
 * the system actor, except where a method says otherwise.
 */
public final class Claims {
  private static final long RETRY_MILLIS = 100;

  private final long self;
  private final Directory directory;
  private final Tenure tenure;
  private final Claimant claimant;
  private final Set<String> entering = new HashSet<>();
  private final Map<String, Claim> claiming = new HashMap<>();
  private final KnownHolders<String> known;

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
    known = new KnownHolders<>(claimant::scheduler);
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
    return claiming.containsKey(name) || entering.contains(name);
  }

  /**
   * Claims a name that this node does not have, and says whether it got it.
   *
   * @param deadline by the scheduler's clock, after which it waits for no member
   * @param isOfSilentMember says whether a member that the claim has passed over is known to have
   *     it
   * @param take runs at the moment that the claim succeeds
   */
  public Future<Boolean> claim(
      String name, long deadline, Supplier<Future<Boolean>> isOfSilentMember, Runnable take) {
    Supplier<Future<Long>> enter =
        () ->
            isOfSilentMember
                .get()
                .compose(taken -> taken ? Future.succeededFuture(Holder.OTHER_NODE) : enter(name))
                .map(holder -> holder == Holder.THIS_NODE ? self : 0);
    return claim(name, deadline, take, enter).map(holder -> holder == self);
  }

  /** The same for a caller that goes on to ask the holder itself. Gives that holder. */
  Future<Long> claimOrFind(String name, long deadline, Runnable take) {
    return claim(name, deadline, take, () -> claimant.held(directory.claim(name, tenure)));
  }

  /** The members come first, so that a name which one of them has needs nothing from the map. */
  private Future<Long> claim(
      String name, long deadline, Runnable take, Supplier<Future<Long>> enter) {
    if (directory instanceof SoleDirectory) {
      take.run();
      return Future.succeededFuture(self);
    }
    Claim claim = new Claim(name, deadline, directory, tenure, claimant);
    claiming.put(name, claim);
    return claim
        .askMembers()
        .compose(
            objector ->
                objector != 0
                    ? Future.succeededFuture(objector)
                    : enter
                        .get()
                        .compose(
                            holder ->
                                holder == self
                                    ? confirm(name, claim, take)
                                    : Future.succeededFuture(holder)))
        .transform(
            holder -> {
              claiming.remove(name);
              claim.ended.complete();
              return holder.failed()
                  ? Future.failedFuture(holder.cause())
                  : claim.hasYielded() && holder.result() == 0
                      ? claim(name, deadline, take, enter)
                      : Future.succeededFuture(holder.result());
            });
  }

  /** Takes a name that has its entry, or else removes that and gives the holder, if it is known. */
  private Future<Long> confirm(String name, Claim claim, Runnable take) {
    return claim
        .askMembers()
        .transform(
            objector -> {
              if (objector.succeeded() && objector.result() == 0 && !claim.hasYielded()) {
                take.run();
                return Future.succeededFuture(self);
              }
              return claimant
                  .held(unclaim(name))
                  .transform(
                      removed ->
                          objector.succeeded()
                              ? Future.succeededFuture(objector.result())
                              : Future.failedFuture(objector.cause()));
            });
  }

  /**
   * Says whether this node objects to another's claim. Of two claims at once, the lower node's goes
   * on, and the other gets its answer when that has ended.
   */
  public Future<Boolean> answer(String name, long claimer, BooleanSupplier has) {
    Claim own = claiming.get(name);
    if (own == null || has.getAsBoolean()) {
      return Future.succeededFuture(has.getAsBoolean());
    } else if (self < claimer) {
      return claimant.held(own.ended.future()).compose(ended -> answer(name, claimer, has));
    }
    own.yieldToRival();
    return Future.succeededFuture(false);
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
    entering.add(name);
    return enter(name)
        .andThen(ended -> entering.remove(name))
        .compose(holder -> holder == Holder.OTHER_NODE ? giveWay.get() : Future.succeededFuture());
  }

  /** The node that has a name, or 0. For any thread, and completes on any. */
  public Future<Long> locate(String name) {
    if (directory instanceof SoleDirectory) {
      return directory.locate(name, tenure);
    }
    return askAround(name, known.get(name))
        .compose(
            holder -> {
              known.put(name, holder);
              return holder == 0 ? directory.locate(name, tenure) : Future.succeededFuture(holder);
            });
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
                        .confirmsEntry(first, name)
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

  /**
   * The node that says that it has a name, or 0. One that does not say is asked again for as long
   * as it answers heartbeats.
   *
   * @param likely the node to ask before all others, or 0
   */
  private Future<Long> askAround(String name, long likely) {
    return directory
        .members(tenure)
        .compose(
            members -> {
              List<Long> all = new ArrayList<>(members.answering());
              all.add(self);
              return all.contains(likely)
                  ? claimant
                      .has(likely, name)
                      .otherwise(false)
                      .compose(has -> has ? Future.succeededFuture(likely) : askAround(name, 0))
                  : askEach(name, all);
            });
  }

  private Future<Long> askEach(String name, List<Long> nodes) {
    Promise<Long> holder = Promise.promise();
    List<Future<Boolean>> answers = new ArrayList<>();
    for (long node : nodes) {
      answers.add(claimant.has(node, name).map(has -> has && holder.tryComplete(node)));
    }
    Future.join(answers)
        .onComplete(
            all -> {
              if (all.succeeded() || claimant.isClosing()) {
                holder.tryComplete(0L);
              } else if (!holder.future().isComplete()) {
                claimant
                    .scheduler()
                    .after(
                        RETRY_MILLIS,
                        () -> askAround(name, 0).onComplete(holder::tryComplete, holder::tryFail));
              }
            });
    return holder.future();
  }
}
