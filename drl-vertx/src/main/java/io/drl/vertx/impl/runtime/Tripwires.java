package io.drl.vertx.impl.runtime;

import io.drl.vertx.impl.protocol.Owned;
import java.lang.ref.PhantomReference;
import java.lang.ref.ReferenceQueue;
import org.jspecify.annotations.Nullable;

/**
 * Releases the refobs whose handles the JVM finds unreachable. It has one thread, which only waits
 * for the JVM and hands each find to the owner. Thread-safe.
 */
final class Tripwires {
  private final ReferenceQueue<Handle<?>> tripped = new ReferenceQueue<>();
  private final Thread thread = new Thread(this::watch, "drl-references");

  /** Reachable only from its refob's facts, so it goes untripped when the refob is released. */
  static final class Tripwire extends PhantomReference<Handle<?>> {
    private final Owner owner;
    private final Owned refob;
    final @Nullable Origin origin;

    private Tripwire(
        Handle<?> handle,
        Owner owner,
        Owned refob,
        @Nullable Origin origin,
        ReferenceQueue<Handle<?>> queue) {
      super(handle, queue);
      this.owner = owner;
      this.refob = refob;
      this.origin = origin;
    }
  }

  void start() {
    thread.setDaemon(true);
    thread.start();
  }

  void stop() {
    thread.interrupt();
  }

  /** Watches a handle if its refob is active. Inside a step of its owner. */
  void set(Handle<?> handle, @Nullable Origin origin) {
    Owned refob = handle.owned;
    if (refob != null && refob.isActive() && handle.owner != null) {
      refob.attachment = new Tripwire(handle, handle.owner, refob, origin, tripped);
    }
  }

  /** Releases what the last JVM collection found, without waiting for the JVM to queue it. */
  static void sweep(Owner owner) {
    owner.perform(
        () -> {
          for (Owned refob : owner.facts.owned()) {
            if (refob.attachment instanceof Tripwire wire && wire.refersTo(null)) {
              Handle.giveUp(owner, refob);
            }
          }
        });
  }

  private void watch() {
    try {
      while (true) {
        Tripwire wire = (Tripwire) tripped.remove();
        Owner owner = wire.owner;
        Owned refob = wire.refob;
        // Through the inbox, which batches; a worker's posted sends keep their handles reachable.
        owner.loop.inbox.add((Runnable) () -> owner.perform(() -> Handle.giveUp(owner, refob)));
      }
    } catch (InterruptedException closed) {
      Thread.currentThread().interrupt();
    }
  }
}
