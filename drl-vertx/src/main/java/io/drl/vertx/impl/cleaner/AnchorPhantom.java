package io.drl.vertx.impl.cleaner;

import io.drl.vertx.codecs.Refob;
import io.drl.vertx.impl.monitoring.CreationTrace;
import io.drl.vertx.impl.protocol.OwnedRefob;
import java.lang.ref.PhantomReference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Stands for the copies of a refob whose handles point to one {@link Anchor}. Only the refob keeps
 * it reachable, so it is never queued after the release. Guarded like the facts of its owner.
 */
public class AnchorPhantom extends PhantomReference<Anchor> implements OwnedRefob.Attachment {
  final CopyOwner owner;

  /** Null until it is tracked, and while the refob is deferred. */
  private @Nullable OwnedRefob refob;

  /** The phantom of the refob's previous anchor, which further handles cannot join. */
  private @Nullable AnchorPhantom older;

  AnchorPhantom(@Nullable Anchor anchor, ReferenceQueue<Object> queue, CopyOwner owner) {
    super(anchor, queue);
    this.owner = owner;
  }

  final void attach(OwnedRefob listed) {
    refob = listed;
    older = (AnchorPhantom) listed.attachment;
    listed.attachment = this;
    count(listed, 1);
  }

  final @Nullable OwnedRefob refob() {
    return refob;
  }

  /** Where the reference was made, under the {@code debug} option. */
  public @Nullable CreationTrace origin() {
    return null;
  }

  /** Counts one more handle and returns the anchor for it, or returns null if it cannot join. */
  @Nullable Anchor join() {
    return null;
  }

  /** One of the handles is released. */
  void leave() {
    unlink();
  }

  /** How many of the handles are not released. */
  long copies() {
    return 1;
  }

  /**
   * The JVM has found the anchor. A worker's posted sends keep their handles reachable until they
   * ran. A second call does nothing.
   */
  void forgotten() {
    if (refob != null && unlink()) {
      owner.cleaner().paced.forgot(copies());
      owner.release(refob, copies());
    }
  }

  /** Acts on {@link #forgotten} in a step of the owner. On its loop. */
  public final void releaseFound() {
    owner.perform(this::forgotten);
  }

  /** Adds each phantom of the refob whose anchor the JVM has found, from this one on. */
  final void addFound(List<AnchorPhantom> found) {
    for (AnchorPhantom each = this; each != null; each = each.older) {
      if (each.refersTo(null)) {
        found.add(each);
      }
    }
  }

  @Override
  public final void detached() {
    for (AnchorPhantom each = this; each != null; each = each.older) {
      count(Objects.requireNonNull(refob), -1);
    }
  }

  /** Takes this from its refob, and returns whether it was there. */
  final boolean unlink() {
    if (refob == null) {
      return false;
    }
    AnchorPhantom newer = null;
    AnchorPhantom each = (AnchorPhantom) refob.attachment;
    for (; each != this; newer = each, each = each.older) {
      if (each == null) {
        return false;
      }
    }
    if (newer == null) {
      refob.attachment = older;
    } else {
      newer.older = older;
    }
    older = null;
    count(refob, -1);
    return true;
  }

  /** The pacer need not hear of a reference whose loss could stop no actor. */
  private void count(OwnedRefob listed, int change) {
    Refob tracked = listed.refob();
    if (tracked.isTracked() && !tracked.target().equals(tracked.owner()) && owner.mayForget()) {
      owner.cleaner().paced.tracked(change);
    }
  }

  /** For a refob with several copies. Most have one, and are spared the weak reference. */
  static final class Shared extends AnchorPhantom {
    private final WeakReference<Anchor> anchor;
    private long copies = 1;

    Shared(Anchor anchor, ReferenceQueue<Object> queue, CopyOwner owner) {
      super(anchor, queue, owner);
      this.anchor = new WeakReference<>(anchor);
    }

    @Override
    @Nullable Anchor join() {
      Anchor joined = anchor.get();
      if (joined != null) {
        copies++;
      }
      return joined;
    }

    @Override
    void leave() {
      if (--copies == 0) {
        unlink();
      }
    }

    @Override
    long copies() {
      return copies;
    }
  }

  /** For an outside reference under the {@code debug} option, which has an anchor to itself. */
  static final class Traced extends AnchorPhantom {
    private final CreationTrace origin = new CreationTrace();

    Traced(Anchor anchor, ReferenceQueue<Object> queue, CopyOwner owner) {
      super(anchor, queue, owner);
    }

    @Override
    public CreationTrace origin() {
      return origin;
    }
  }
}
