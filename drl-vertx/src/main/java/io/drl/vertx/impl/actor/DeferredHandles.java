package io.drl.vertx.impl.actor;

import io.drl.vertx.impl.cleaner.YoungRefs;
import org.jspecify.annotations.Nullable;

/**
 * Links each owner's young handles that came deferred, newest first. Its facts know nothing of
 * them, so this is how they are found when it stops. Stateless; called on the owner's loop.
 */
final class DeferredHandles implements YoungRefs.Steps<ActorRefImpl<?>> {
  static void track(ActorCell owner, ActorRefImpl<?> ref) {
    owner.loop.youngRefs.add(ref); // first, since it may anchor all earlier ones
    link(owner, ref);
  }

  /**
   * Releases the deferred refobs of an actor that stops, or lists them if it keeps its references.
   *
   * @return false if some are left for another call
   */
  static boolean end(ActorCell owner, boolean kept) {
    for (ActorRefImpl<?> each = owner.newestDeferred; each != null; each = each.nextDeferred()) {
      if (kept) {
        each.list();
      } else {
        each.dropDeferred();
      }
    }
    owner.newestDeferred = null;
    return owner.endDeferredChildren(kept, ActorLoop.SLICE);
  }

  @Override
  public void anchor(ActorRefImpl<?> ref) {
    replaceIfNewest(ref, null); // its older ones have been anchored
    ref.anchor();
  }

  @Override
  public void anchorChild(ActorRefImpl<?> ref) {
    replaceIfNewest(ref, null);
    ref.anchorChild();
  }

  @Override
  public void unlink(ActorRefImpl<?> ref) {
    replaceIfNewest(ref, ref.nextDeferred());
  }

  @Override
  public boolean relink(ActorRefImpl<?> ref) {
    if (ref.isDeferred() && ref.owner != null) {
      link(ref.owner, ref);
    }
    return ref.isDeferred();
  }

  private static void link(RefobOwner owner, ActorRefImpl<?> ref) {
    ref.setNextDeferred(owner.newestDeferred);
    owner.newestDeferred = ref;
  }

  @SuppressWarnings("ReferenceEquality") // equal handles are still separate copies
  private static void replaceIfNewest(ActorRefImpl<?> ref, @Nullable ActorRefImpl<?> next) {
    if (ref.owner != null && ref.owner.newestDeferred == ref) {
      ref.owner.newestDeferred = next;
    }
  }
}
