package io.drl.vertx.impl.actor;

import io.drl.vertx.impl.monitoring.CreationTrace;
import io.drl.vertx.impl.protocol.OwnedRefob;
import java.lang.ref.PhantomReference;
import java.lang.ref.ReferenceQueue;
import org.jspecify.annotations.Nullable;

/**
 * Releases the refobs whose handles the JVM finds unreachable. It has one thread, which only waits
 * for the JVM and hands each find to the owner. Thread-safe.
 */
public final class RefCleaner {
  private final ReferenceQueue<ActorRefImpl<?>> cleared = new ReferenceQueue<>();
  private final Thread thread = new Thread(this::watch, "drl-references");

  /** Reachable only from its refob's facts, so it is never queued once the refob is released. */
  public static final class Phantom extends PhantomReference<ActorRefImpl<?>> {
    private final RefobOwner owner;
    private final OwnedRefob refob;
    public final @Nullable CreationTrace origin;

    private Phantom(
        ActorRefImpl<?> ref,
        RefobOwner owner,
        OwnedRefob refob,
        @Nullable CreationTrace origin,
        ReferenceQueue<ActorRefImpl<?>> queue) {
      super(ref, queue);
      this.owner = owner;
      this.refob = refob;
      this.origin = origin;
    }
  }

  public void start() {
    thread.setDaemon(true);
    thread.start();
  }

  public void stop() {
    thread.interrupt();
  }

  /** Watches a handle if its refob is active. Inside a step of its owner. */
  void track(ActorRefImpl<?> ref, @Nullable CreationTrace origin) {
    OwnedRefob refob = ref.owned;
    if (refob != null && refob.isActive() && ref.owner != null) {
      refob.attachment = new Phantom(ref, ref.owner, refob, origin, cleared);
    }
  }

  /** Releases what the last JVM collection found, without waiting for the JVM to queue it. */
  public static void sweep(RefobOwner owner) {
    owner.perform(
        () -> {
          for (OwnedRefob refob : owner.facts.owned()) {
            if (refob.attachment instanceof Phantom phantom && phantom.refersTo(null)) {
              ActorRefImpl.giveUp(owner, refob);
            }
          }
        });
  }

  private void watch() {
    try {
      while (true) {
        Phantom phantom = (Phantom) cleared.remove();
        RefobOwner owner = phantom.owner;
        OwnedRefob refob = phantom.refob;
        // Through the inbox, which batches; a worker's posted sends keep their handles reachable.
        owner.loop.submit(() -> owner.perform(() -> ActorRefImpl.giveUp(owner, refob)));
      }
    } catch (InterruptedException closed) {
      Thread.currentThread().interrupt();
    }
  }
}
