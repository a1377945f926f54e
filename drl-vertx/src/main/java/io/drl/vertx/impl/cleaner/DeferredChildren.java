package io.drl.vertx.impl.cleaner;

import io.drl.vertx.impl.protocol.KnowledgeSet;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/**
 * The refobs of one loop's busy spawners to their children, which stay deferred while the JVM
 * decides whether they are forgotten. Owned by that loop.
 *
 * <p>Facts about them could prove nothing as long as the spawner takes no snapshot. So a forgotten
 * job costs one phantom reference, and needs no token, no table entry and no Release.
 */
public final class DeferredChildren {
  private final Map<CopyOwner, ChildPhantom> rings = new IdentityHashMap<>();

  /** Those that are halfway through their rings, which must not grow meanwhile. */
  private final Set<CopyOwner> ending = Collections.newSetFromMap(new IdentityHashMap<>());

  /** Whether a further refob of the owner's can stay deferred. */
  public boolean admits(CopyOwner owner) {
    return ending.isEmpty() || !ending.contains(owner);
  }

  /** Returns the anchor for the one handle of a deferred refob, to {@link #track}. */
  public static Anchor anchorFor(CopyOwner owner, KnowledgeSet child) {
    return new Anchor(anchor -> new ChildPhantom(anchor, owner.cleaner().cleared, owner, child));
  }

  /** Has the loss of such an anchor release its refob. */
  public void track(Anchor anchor) {
    ChildPhantom phantom = (ChildPhantom) anchor.phantom;
    phantom.enterRing(
        rings.computeIfAbsent(
            phantom.owner, same -> new ChildPhantom(same.cleaner().cleared, same)));
  }

  /** Those that have had such a refob since they last listed or released them all. */
  public List<CopyOwner> owners() {
    return List.copyOf(rings.keySet());
  }

  /** Adds those that the JVM has found, without waiting for them to be queued. */
  public void addFound(List<AnchorPhantom> found) {
    rings.values().forEach(head -> head.addFoundMembers(found));
  }

  /** Lists at most so many of an owner's, and returns whether it has none left. */
  public boolean list(CopyOwner owner, int most) {
    return end(owner, most, ChildPhantom::list);
  }

  /** Releases at most so many of an owner's, and returns whether it has none left. */
  public boolean release(CopyOwner owner, int most) {
    return end(owner, most, ChildPhantom::dropDeferred);
  }

  private boolean end(CopyOwner owner, int most, Consumer<ChildPhantom> step) {
    ChildPhantom head = rings.get(owner);
    ChildPhantom oldest;
    for (int left = most; head != null && (oldest = head.oldest()) != null; left--) {
      if (left == 0) {
        ending.add(owner);
        return false;
      }
      step.accept(oldest);
    }
    rings.remove(owner);
    ending.remove(owner);
    return true;
  }
}
