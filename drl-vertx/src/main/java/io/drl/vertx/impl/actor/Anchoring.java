package io.drl.vertx.impl.actor;

import io.drl.vertx.impl.cleaner.Anchor;
import io.drl.vertx.impl.cleaner.ChildCopy;
import io.drl.vertx.impl.cleaner.YoungRefs;
import io.drl.vertx.impl.protocol.Copy;
import io.drl.vertx.impl.protocol.OwnedRefob;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Has the cleaner track the handles of one loop's actors once they are no longer young. That lists
 * a deferred one, unless it is a busy spawner's to its child. Owned by that loop.
 *
 * <p>Facts about such a child could prove nothing as long as the spawner takes no snapshot. So a
 * forgotten job costs one phantom reference, and needs no token, no table entry and no Release.
 */
final class Anchoring implements YoungRefs.Steps<ActorRefImpl<?>> {
  /** Those that have had a deferred child since they last listed them all. */
  private final Set<ActorCell> spawners = new HashSet<>();

  /** Those that are halfway through listing them, and get no further ones meanwhile. */
  private final Map<ActorCell, Future<Void>> listings = new HashMap<>();

  /** Tracks a handle of any owner's, unless it is released. Inside a step of that owner. */
  static void track(ActorRefImpl<?> ref) {

    ref.list();
    OwnedRefob refob = ref.refob();
    if (refob != null && ref.anchor == null && ref.owner() instanceof RefobOwner owner) {
      Anchor anchor = ref.node.refCleaner.anchorFor(owner, refob, !owner.isActor());
      ref.anchor = anchor;
      anchor.track(refob);
    }
  }

  @Override
  public void anchor(ActorRefImpl<?> ref) {
    track(ref);
  }

  @Override
  public boolean anchorChild(ActorRefImpl<?> ref) {
    if (!(ref.owner() instanceof ActorCell spawner) || !mayDeferChild(spawner)) {
      return false;
    }
    ChildCopy heir = new ChildCopy(spawner, ref.target);
    ref.anchor = spawner.loop.untrackedRefs.witness(heir.newAnchor());
    heir.replace(ref);
    if (!spawner.defersChildren) {
      spawners.add(spawner);
      spawner.defersChildren = true;
      spawner.factsChanged();
    }
    return true;
  }

  @Override
  public boolean leaveUntracked(ActorRefImpl<?> ref) {
    return ref.owner() instanceof ActorCell owner
        && owner.mayForget()
        && owner.loop.untrackedRefs.leave(owner);
  }

  /** Whether the spawner is unlikely to take a snapshot soon. */
  private boolean mayDeferChild(ActorCell spawner) {
    boolean busy = !spawner.isIdle() || spawner.facts.handled() > SnapshotSchedule.FEW_MESSAGES;
    return busy && !spawner.isStopping() && spawner.mayForget() && !listings.containsKey(spawner);
  }

  List<ActorCell> spawners() {
    return List.copyOf(spawners);
  }

  /** Lists a spawner's deferred refobs, a slice at a time. */
  Future<Void> listChildren(ActorCell spawner) {
    Future<Void> underWay = listings.get(spawner);
    if (underWay != null) {
      return underWay;
    }
    List<Copy> deferred = new ArrayList<>();
    spawner.forEachDeferred(deferred::add);
    Promise<Void> done = Promise.promise();
    listings.put(spawner, done.future());
    spawner
        .loop
        .forEach(deferred, Copy::list)
        .onComplete(
            listed -> {
              listings.remove(spawner);
              remove(spawner);
              done.complete();
            });
    return done.future();
  }

  /** The actor has no deferred child any more. */
  void remove(ActorCell actor) {
    if (actor.defersChildren) {
      actor.defersChildren = false;
      spawners.remove(actor);
    }
  }
}
