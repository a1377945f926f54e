package io.drl.vertx.impl.actor;

import io.drl.vertx.DrlOptions;
import io.drl.vertx.impl.pacer.PacedSystem;
import io.drl.vertx.impl.protocol.OwnedRefob;
import io.vertx.core.Future;
import java.lang.ref.ReferenceQueue;

/**
 * Releases the copies of refobs whose handles the JVM finds unreachable. It has one thread, which
 * only waits for the JVM and hands each find to the owner. Thread-safe.
 */
public final class RefCleaner {
  public final PacedSystem paced;

  private final boolean debug;
  private final ReferenceQueue<Anchor> cleared = new ReferenceQueue<>();
  private final Thread thread = new Thread(this::watch, "drl-references");

  RefCleaner(DrlOptions options) {
    debug = options.isDebug();
    paced =
        new PacedSystem(options.getJvmCollectionBudget(), options.getMaxJvmCollectionInterval());
  }

  public void start() {
    thread.setDaemon(true);
    thread.start();
    paced.open();
  }

  /** Completes when no thread is left that works for this system alone. */
  public Future<Void> stop() {
    thread.interrupt();
    return paced.close();
  }

  /** Gives a handle an anchor, unless it is released. Inside a step of its owner. */
  void track(ActorRefImpl<?> ref) {
    OwnedRefob refob = ref.owned;
    RefobOwner owner = ref.owner;
    if (refob == null || !refob.isActive() || owner == null) {
      return;
    }
    Anchor joined = refob.attachment instanceof AnchorPhantom newest ? newest.join() : null;
    ref.anchor = joined != null ? joined : new Anchor(anchor -> phantom(anchor, owner, refob));
  }

  private AnchorPhantom phantom(Anchor anchor, RefobOwner owner, OwnedRefob refob) {
    if (debug && owner instanceof OutsideOwner) {
      return new AnchorPhantom.Traced(anchor, cleared, owner, refob);
    }
    return refob.hasSeveralCopies()
        ? new AnchorPhantom.Shared(anchor, cleared, owner, refob)
        : new AnchorPhantom(anchor, cleared, owner, refob);
  }

  /** Releases what the last JVM collection found, without waiting for the JVM to queue it. */
  public static void sweep(RefobOwner owner) {
    owner.perform(
        () -> {
          for (OwnedRefob refob : owner.facts.owned()) {
            if (refob.attachment instanceof AnchorPhantom newest) {
              newest.sweep();
            }
          }
        });
  }

  private void watch() {
    try {
      while (true) {
        AnchorPhantom phantom = (AnchorPhantom) cleared.remove();
        // Through the inbox, which batches; a worker's posted sends keep their handles reachable.
        phantom.owner.loop.submit(() -> phantom.owner.perform(phantom::forgotten));
      }
    } catch (InterruptedException closed) {
      Thread.currentThread().interrupt();
    }
  }
}
