package io.drl.vertx.impl.cleaner;

import io.drl.vertx.impl.protocol.KnowledgeSet;
import java.lang.ref.ReferenceQueue;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Stands for a spawner's refob to its child while that is deferred, and is an ordinary phantom once
 * it is listed. Until then it is in its owner's ring in {@link DeferredChildren}. Owned by the
 * loop.
 */
final class ChildPhantom extends AnchorPhantom {
  /** Null once the refob is listed or released, and in the head of a ring. */
  private @Nullable KnowledgeSet child;

  private ChildPhantom previous = this;
  private ChildPhantom following = this;

  /** Makes the head of a ring. */
  ChildPhantom(ReferenceQueue<Object> queue, CopyOwner owner) {
    super(null, queue, owner);
  }

  ChildPhantom(Anchor anchor, ReferenceQueue<Object> queue, CopyOwner owner, KnowledgeSet child) {
    super(anchor, queue, owner);
    this.child = child;
  }

  void enterRing(ChildPhantom head) {
    previous = head.previous;
    following = head;
    previous.following = this;
    head.previous = this;
    count(1);
  }

  /** In the head of a ring: its oldest member, if it has one. */
  @Nullable ChildPhantom oldest() {
    return following == this ? null : following;
  }

  /** In the head of a ring: adds each member whose anchor the JVM has found. */
  void addFoundMembers(List<AnchorPhantom> found) {
    for (ChildPhantom each = following; each != this; each = each.following) {
      each.addFound(found);
    }
  }

  @Override
  boolean isDeferred() {
    return child != null;
  }

  @Override
  void list() {
    KnowledgeSet target = child;
    if (target != null) {
      leaveRing();
      attach(owner.listDeferred(target));
    }
  }

  @Override
  void dropDeferred() {
    KnowledgeSet target = child;
    if (target != null) {
      leaveRing();
      owner.dropDeferred(target);
    }
  }

  @Override
  void forgotten() {
    if (isDeferred()) {
      owner.cleaner().paced.forgot(1);
      dropDeferred();
    } else {
      super.forgotten();
    }
  }

  private void leaveRing() {
    count(-1);
    child = null;
    previous.following = following;
    following.previous = previous;
    previous = this;
    following = this;
  }

  private void count(int change) {
    owner.cleaner().paced.tracked(change);
  }
}
