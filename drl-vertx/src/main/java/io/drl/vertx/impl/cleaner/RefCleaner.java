package io.drl.vertx.impl.cleaner;

import io.drl.vertx.DrlOptions;
import io.drl.vertx.impl.host.Contexts;
import io.drl.vertx.impl.host.LostFutures;
import io.drl.vertx.impl.pacer.PacedSystem;
import io.drl.vertx.impl.protocol.KnowledgeSet;
import io.drl.vertx.impl.protocol.OwnedRefob;
import io.drl.vertx.impl.protocol.Party;
import io.vertx.core.Future;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Releases the copies of refobs whose handles the JVM finds unreachable. It has one thread, which
 * only waits for the JVM and hands each find to the owner. Thread-safe.
 */
public final class RefCleaner implements LostFutures.Finder {
  /** Few enough that their actors stop within a tenth of a millisecond or so. */
  private static final int MOST_AT_ONCE = 32;

  public final PacedSystem paced;

  /** Those of outside code. */
  public final InternedWitnesses witnesses = new InternedWitnesses();

  private final boolean debug;
  final ReferenceQueue<Object> cleared = new ReferenceQueue<>();
  private final Thread thread = new Thread(this::watch, "drl-references");

  /** Kept, or the JVM would not queue it. */
  @SuppressWarnings("UnusedVariable")
  private volatile @Nullable Reference<?> nextCollection;

  public RefCleaner(DrlOptions options) {
    debug = options.isDebug();
    paced =
        new PacedSystem(options.getJvmCollectionBudget(), options.getMaxJvmCollectionInterval());
  }

  /** Starts the thread and joins the pacer, which takes the argument. */
  public void start(Runnable whenHeapFull) {
    thread.setDaemon(true);
    thread.setContextClassLoader(RefCleaner.class.getClassLoader());
    thread.start();
    paced.open(whenHeapFull);
    awaitCollection();
  }

  /**
   * Code that is no actor's can fill the heap too, and then only the JVM's collections show that.
   */
  private void awaitCollection() {
    nextCollection =
        weakly(
            new Object(),
            () -> {
              awaitCollection();
              paced.watchHeap();
            });
  }

  /** Completes when no thread is left that works for this system alone. */
  public Future<Void> stop() {
    thread.interrupt();
    return paced.close();
  }

  /**
   * Returns the anchor for one more handle of an active refob, to {@link Anchor#track}. Inside a
   * step of its owner.
   *
   * @param outside whether the owner is outside code
   */
  public Anchor anchorFor(CopyOwner owner, OwnedRefob refob, boolean outside) {
    Anchor joined = refob.attachment instanceof AnchorPhantom newest ? newest.join() : null;
    if (joined != null) {
      return joined;
    }
    Anchor made = new Anchor(anchor -> phantom(anchor, owner, refob, outside));
    return outside && !refob.hasSeveralCopies() ? witnesses.add(made) : made;
  }

  /** Refers weakly to an object, and runs a brief action on this thread once that is gone. */
  @Override
  public <T> WeakReference<T> weakly(T referent, Runnable whenGone) {
    return new Notifying<>(referent, cleared, whenGone);
  }

  @Override
  public void seek(int change) {
    paced.tracked(change);
  }

  private static final class Notifying<T> extends WeakReference<T> implements Runnable {
    private final Runnable whenGone;

    Notifying(T referent, ReferenceQueue<Object> queue, Runnable whenGone) {
      super(referent, queue);
      this.whenGone = whenGone;
    }

    @Override
    public void run() {
      whenGone.run();
    }
  }

  private AnchorPhantom phantom(Anchor anchor, CopyOwner owner, OwnedRefob refob, boolean outside) {
    if (debug && outside) {
      return new AnchorPhantom.Traced(anchor, cleared, owner);
    }
    return refob.hasSeveralCopies()
        ? new AnchorPhantom.Shared(anchor, cleared, owner)
        : new AnchorPhantom(anchor, cleared, owner);
  }

  /** Adds what the JVM has found of an owner's, without waiting for it to be queued. In a step. */
  public static void addFound(Party owner, List<AnchorPhantom> found) {
    owner.forEachDeferred(
        deferred -> {
          if (deferred instanceof ChildCopy child) {
            child.addIfFound(found);
          }
        });
    KnowledgeSet facts = owner.facts;
    for (OwnedRefob each = facts.ownedAfter(null); each != null; each = facts.ownedAfter(each)) {
      if (each.attachment instanceof AnchorPhantom newest) {
        newest.addFound(found);
      }
    }
  }

  private void watch() {
    try {
      while (true) {
        for (Reference<?> next = cleared.remove(); next != null; ) {
          if (next instanceof AnchorPhantom phantom) {
            next = handOver(phantom);
          } else {
            Contexts.guarded((Runnable) next);
            next = cleared.poll();
          }
        }
      }
    } catch (InterruptedException closed) {
      Thread.currentThread().interrupt();
    }
  }

  /** Hands an owner a find together with its next ones, and returns the one after those. */
  private @Nullable Reference<?> handOver(AnchorPhantom first) {
    List<AnchorPhantom> finds = new ArrayList<>();
    Reference<?> next = first;
    while (next instanceof AnchorPhantom phantom
        && phantom.owner == first.owner
        && finds.size() < MOST_AT_ONCE) {
      finds.add(phantom);
      next = cleared.poll();
    }
    Contexts.guarded(
        () ->
            first.owner.releaseLater(() -> finds.forEach(AnchorPhantom::forgotten), finds.size()));
    return next;
  }
}
