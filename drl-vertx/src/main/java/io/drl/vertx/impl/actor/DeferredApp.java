package io.drl.vertx.impl.actor;

import io.drl.vertx.codecs.Refob;
import io.drl.vertx.impl.message.Plan;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A message along a deferred refob, in the queue of the loop that both its ends are on. */
record DeferredApp(ActorCell target, List<Refob> carried, Object payload) {
  /**
   * One with no reference in it, or with one that is deferred too. Most are such, and they need no
   * {@link RefTransfer}, which would be 56 of a reference's 132 bytes.
   */
  record Simple(ActorCell target, Object message, @Nullable ActorRefImpl<?> carried) {
    DeferredApp withTransfer() {
      return new DeferredApp(
          target, List.of(), carried == null ? message : RefTransfer.around(message, carried));
    }
  }

  /** Sends a message as a {@link Simple} one, or else returns false and has changed nothing. */
  static boolean sendSimple(ActorRefImpl<?> via, Object message) {
    if (!(via.owner instanceof ActorCell sender)
        || !sender.loop.executor.inThread()
        || via.node.tracer != null) {
      return false;
    }
    ActorCell target = via.deferrableTarget(sender);
    if (target == null || !target.takesDeferred() || !sender.isAwakeHere()) {
      return false;
    }
    Plan plan = Plan.BY_CLASS.get(message.getClass());
    if (plan != Plan.OPAQUE) {
      return sendWithReference(sender, via, plan, message);
    }
    sender.loop.enqueue(new Simple(target, message, null));
    // Counted second, so that a stack overflow leaves no count without a message.
    via.countDeferred(sender, target);
    return true;
  }

  private static boolean sendWithReference(
      ActorCell sender, ActorRefImpl<?> via, Plan plan, Object message) {
    ActorRefImpl<?> source;
    ActorRefImpl<?> copy;
    Object rebuilt;
    try {
      if (!(plan.soleHolder(message) instanceof ActorRefImpl<?> held)
          || held.deferrableTarget(sender) == null
          || held.target.isRoot()) {
        return false;
      }
      source = held;
      copy = new ActorRefImpl<>(source.node, source.target, 0);
      rebuilt = plan.withSoleHolder(message, copy);
    } catch (IllegalArgumentException refused) {
      throw UsageErrors.logged(refused);
    }
    // Again, since the record's constructor is the user's code.
    ActorCell target = via.deferrableTarget(sender);
    ActorCell subject = source.deferrableTarget(sender);
    if (target == null || subject == null) {
      return false;
    }
    sender.loop.requestDrain(); // first, so that a stack overflow leaves no count behind
    source.countDeferred(sender, subject);
    copy.defer(subject);
    sender.loop.enqueue(new Simple(target, rebuilt, copy));
    via.countDeferred(sender, target);
    return true;
  }
}
