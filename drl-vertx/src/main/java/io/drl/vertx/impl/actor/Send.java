package io.drl.vertx.impl.actor;

import io.drl.vertx.codecs.Payload;
import io.drl.vertx.impl.boundary.Remoting;
import io.drl.vertx.impl.loop.Addresses;
import io.drl.vertx.impl.message.Plan;
import io.drl.vertx.impl.monitoring.UsageLog;
import io.drl.vertx.impl.payload.Signal;
import io.drl.vertx.impl.protocol.Party;
import io.drl.vertx.impl.tracing.SendSpan;
import java.lang.ref.Reference;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Checks, traces and encodes a message on the calling thread, and takes it to where its sender's
 * facts may be changed. Stateless.
 */
final class Send {
  private Send() {}

  /**
   * Sends a message, and returns its span for the caller to end, if it is part of a trace.
   *
   * @param batch as in {@link RefTransfer#batch}
   */
  static @Nullable SendSpan along(ActorRefImpl<?> via, Object message, int batch) {
    Objects.requireNonNull(message, "A message cannot be null");
    return batch == 0 && sendBare(via, message) ? null : prepare(via, message, batch);
  }

  /**
   * Sends a message within a loop that has at most one reference, or else returns false and has
   * changed nothing. Most are such, and are spared a {@link RefTransfer}, which would be 56 of a
   * reference's 132 bytes.
   */
  private static boolean sendBare(ActorRefImpl<?> via, Object message) {
    if (!(via.owner() instanceof ActorCell sender)
        || !sender.loop.executor.inThread()
        || via.node.tracer != null) {
      return false;
    }
    Party receiver = via.deferredReceiver(sender);
    if (receiver == null || !sender.isAwakeHere()) {
      return false;
    }
    Plan plan = Plan.BY_CLASS.get(message.getClass());
    if (plan != Plan.OPAQUE) {
      return sendWithReference(sender, via, plan, message);
    }
    via.sendDeferred(sender.loop, receiver, message);
    SendCounts.count(via.node, SendCounts.Way.DEFERRED_BARE);
    return true;
  }

  private static boolean sendWithReference(
      ActorCell sender, ActorRefImpl<?> via, Plan plan, Object message) {
    ActorRefImpl<?> source;
    ActorRefImpl<?> copy;
    Object rebuilt;
    try {
      if (!(plan.soleHolder(message) instanceof ActorRefImpl<?> held)
          || !held.isDeferrableBy(sender)) {
        return false;
      }
      source = held;
      copy = new ActorRefImpl<>(source.node, source.target);
      rebuilt = plan.withSoleHolder(message, copy);
    } catch (IllegalArgumentException refused) {
      throw UsageLog.logged(refused);
    }
    // Again, since the record's constructor is the user's code.
    Party receiver = via.deferredReceiver(sender);
    if (receiver == null || !source.isDeferrableBy(sender)) {
      return false;
    }
    via.sendDeferred(sender.loop, receiver, rebuilt, source, copy);
    SendCounts.count(via.node, SendCounts.Way.DEFERRED_WITH_ONE_REFERENCE);
    return true;
  }

  private static @Nullable SendSpan prepare(ActorRefImpl<?> via, Object message, int batch) {
    RefTransfer transfer = RefTransfer.examine(via.node, message);
    RefobOwner sender = via.usableOwner(transfer == null && batch == 0, null);
    if (batch != 0) {
      transfer = transfer == null ? RefTransfer.bare(via.node, message) : transfer;
      transfer.batch = batch;
    }
    SendSpan span = via.node.tracer == null ? null : trace(via, message);
    if (span == null) {
      route(via, sender, message, transfer);
      return null;
    }
    RefTransfer traced = transfer == null ? RefTransfer.bare(via.node, message) : transfer;
    traced.headers = span.headers();
    try {
      route(via, sender, message, traced);
    } catch (RuntimeException e) {
      span.end(e);
      throw e;
    }
    return span;
  }

  /** An answer belongs to the span of its ask, and the system actor's work to none. */
  private static @Nullable SendSpan trace(ActorRefImpl<?> via, Object message) {
    return via.node.tracer == null
            || via.askId() != 0
            || message instanceof Signal
            || via.target.equals(Addresses.systemActor(via.target.node()))
        ? null
        : SendSpan.begin(
            via.node.tracer, via.node.host.vertx().getOrCreateContext(), via.target, message);
  }

  private static void route(
      ActorRefImpl<?> via, RefobOwner sender, Object message, @Nullable RefTransfer transfer) {
    Object payload = transfer == null ? message : transfer;

    // An actor's sends along outside references go through its loop too, to stay in order.
    ActorCell actor = sender instanceof ActorCell cell ? cell : via.node.callers.currentActor();
    if (via.target.node() != via.node.id) {
      payload = encode(via, message, transfer, actor == sender ? null : actor);
    }
    boolean outside = actor != sender || (transfer != null && transfer.usesOutside);
    if (outside) {
      SendCounts.count(
          via.node,
          actor == null ? SendCounts.Way.FROM_OUTSIDE_CODE : SendCounts.Way.WITH_OUTSIDE_REFERENCE);
      sendInStep(via, actor, sender, message, transfer, payload);
    } else if (sender.loop.executor.inThread()) {
      post(via, sender, message, transfer, payload);
    } else {
      SendCounts.count(via.node, SendCounts.Way.FROM_ANOTHER_THREAD);
      sendLater(via, (ActorCell) sender, message, transfer, payload);
    }
    Reference.reachabilityFence(via);
  }

  /**
   * Encodes a message for another node, if the link has room.
   *
   * @param borrower the sending actor, if this is an outside reference
   */
  private static Payload encode(
      ActorRefImpl<?> via,
      Object message,
      @Nullable RefTransfer transfer,
      @Nullable ActorCell borrower) {
    if (!(message instanceof Remoting.Exempt) && !(message instanceof Signal)) {
      via.node.remoting().requireRoom(via.target, via.askId() != 0);
    }
    Payload payload = RefTransfer.encode(via.node, via.target, message, transfer);
    return borrower == null
        ? payload
        : new Payload(payload.bytes(), payload.trailer(), borrower.address().serial());
  }

  private static void sendInStep(
      ActorRefImpl<?> via,
      @Nullable ActorCell actor,
      RefobOwner sender,
      Object message,
      @Nullable RefTransfer transfer,
      Object payload) {
    via.node.inOneStep(
        actor,
        true,
        () -> {
          via.node.refCleaner.paced.ownerRan();
          post(via, sender, message, transfer, payload);
          return via;
        });
  }

  /** A worker need not wait: nothing else can release its references in the meantime. */
  private static void sendLater(
      ActorRefImpl<?> via,
      ActorCell sender,
      Object message,
      @Nullable RefTransfer transfer,
      Object payload) {
    sender.perform(
        () -> {
          try {
            via.requireState(sender, transfer == null || transfer.isBare(), null);
            post(via, sender, message, transfer, payload);
          } catch (IllegalStateException e) {
            via.node.monitor.deadLetter(
                via.target, transfer == null ? message : transfer.message(), e.toString());
            sender.deployment().report(e);
          }
        });
  }

  /** Counts and posts a message that has been prepared. Inside a step of the owner. */
  static void post(
      ActorRefImpl<?> via,
      RefobOwner sender,
      Object message,
      @Nullable RefTransfer transfer,
      Object payload) {
    if (via.isSpent() || (sender instanceof OutsideOwner outside && outside.isClosed())) {
      String reason = via.isSpent() ? Ask.OVER : "The actor system is closed.";
      if (!DeadLetters.isInternal(message)) {
        via.node.monitor.deadLetter(
            via.target, transfer == null ? message : transfer.message(), reason);
      }
    } else {
      SendCounts.count(via, sender, via.send(payload, transfer));
    }
  }
}
