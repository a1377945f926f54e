package io.drl.vertx.impl.cleaner;

import io.drl.vertx.codecs.Refob;
import io.drl.vertx.impl.monitoring.CreationTrace;
import io.drl.vertx.impl.protocol.OwnedRefob;
import java.lang.ref.PhantomReference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/**
 * Stands for the copies of a refob whose handles point to one {@link Anchor}. Only the refob keeps
 * it reachable, so it is never queued after the release. Guarded like the facts of its owner.
 */
public class AnchorPhantom extends PhantomReference<Anchor>
    implements OwnedRefob.Attachment, Runnable {
  private final CopyOwner owner;
  private final OwnedRefob refob;

  /** The phantom of the refob's previous anchor, which further handles cannot join. */
  private @Nullable AnchorPhantom older;

  AnchorPhantom(Anchor anchor, ReferenceQueue<Object> queue, CopyOwner owner, OwnedRefob refob) {
    super(anchor, queue);
    this.owner = owner;
    this.refob = refob;
    older = (AnchorPhantom) refob.attachment;
    refob.attachment = this;
    count(1);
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
   * The JVM has queued this. A worker's posted sends keep their handles reachable until they ran.
   */
  @Override
  public final void run() {
    owner.performLater(this::forgotten);
  }

  /** A second call does nothing. */
  private void forgotten() {
    if (unlink()) {
      owner.cleaner().paced.forgot(copies());
      owner.release(refob, copies());
    }
  }

  /** Acts on each anchor of the refob that the JVM has found, from this one on. */
  final void sweep() {
    for (AnchorPhantom each = this; each != null; ) {
      AnchorPhantom next = each.older;
      if (each.refersTo(null)) {
        each.forgotten();
      }
      each = next;
    }
  }

  @Override
  public final void detached() {
    for (AnchorPhantom each = this; each != null; each = each.older) {
      count(-1);
    }
  }

  /** Takes this from its refob, and returns whether it was there. */
  final boolean unlink() {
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
    count(-1);
    return true;
  }

  /** The pacer need not hear of a reference whose loss could stop no actor. */
  private void count(int change) {
    Refob tracked = refob.refob();
    if (tracked.isTracked() && !tracked.target().equals(tracked.owner()) && owner.mayForget()) {
      owner.cleaner().paced.tracked(change);
    }
  }

  /** For a refob with several copies. Most have one, and are spared the weak reference. */
  static final class Shared extends AnchorPhantom {
    private final WeakReference<Anchor> anchor;
    private long copies = 1;

    Shared(Anchor anchor, ReferenceQueue<Object> queue, CopyOwner owner, OwnedRefob refob) {
      super(anchor, queue, owner, refob);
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

    Traced(Anchor anchor, ReferenceQueue<Object> queue, CopyOwner owner, OwnedRefob refob) {
      super(anchor, queue, owner, refob);
    }

    @Override
    public CreationTrace origin() {
      return origin;
    }
  }
}
