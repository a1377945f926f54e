package io.drl.vertx.impl.actor;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Envelope.App;
import io.drl.vertx.codecs.Payload;
import io.drl.vertx.impl.boundary.Remoting;
import io.drl.vertx.impl.life.DeathWatch;
import io.drl.vertx.impl.loop.Addresses;
import io.drl.vertx.impl.monitoring.ThrottledLog;
import io.drl.vertx.impl.payload.Signal;
import io.drl.vertx.impl.protocol.KnowledgeSet;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Reports the envelopes that no actor will handle. Thread-safe. */
public final class DeadLetters {
  static final String STOPPED = "The actor has stopped.";

  private static final ThrottledLog UNDECODABLE = new ThrottledLog(10, Duration.ofSeconds(10));

  private DeadLetters() {}

  /** Why an actor takes no message, given its {@link ActorCell#failure}. */
  static String stopped(@Nullable Throwable failure) {
    return failure == null ? STOPPED : String.valueOf(failure.getMessage());
  }

  static @Nullable Throwable causeOf(@Nullable Throwable failure) {
    return failure == null ? null : failure.getCause();
  }

  /** Such a message shows a mistake in the deployment, which nobody may be listening for. */
  static void undecodable(App message, String why) {
    UNDECODABLE.warn(
        "A message from another node to %s is a dead letter. %s".formatted(message.target(), why),
        null);
  }

  /** Reports a message that an awake actor has taken in and has no room for. On its loop. */
  static void overflowed(ActorCell cell, Object item) {
    String reason =
        "The mailbox of %s is full: it is at its mailboxCapacity of %d messages."
            .formatted(cell, cell.capacity());
    cell.loop.node.monitor.deadLetter(cell.address(), RefTransfer.content(item), reason);
    if (item instanceof RefTransfer transfer) {
      Undelivered.fail(cell, transfer, reason, null, true);
      transfer.handles().forEach(ActorRefImpl::releaseNow);
    }
  }

  /** Whether a payload is the library's own, whose loss its sender learns of in another way. */
  static boolean isInternal(Object payload) {
    return payload instanceof DeathWatch.Notice
        || payload instanceof CellTicker
        || payload instanceof StreamReceiver.Item
        || Signal.is(payload instanceof RefTransfer transfer ? transfer.message() : payload)
        || RefTransfer.content(payload) instanceof Remoting.Internal;
  }

  /**
   * Reports a message as a dead letter.
   *
   * @param release whether to release the refobs that it carries, which is right only if no other
   *     node can have seen them
   */
  public static void report(Node node, App message, String reason, boolean release) {
    if (release) {
      KnowledgeSet.discard(message.carried(), node.loops.get(0).outside.context);
    }
    if (isInternal(message.payload())) {
      return;
    }
    boolean mayBeOwn =
        message.via().isReply()
            || message.target().equals(Addresses.systemActor(message.target().node()));
    Object content =
        mayBeOwn || node.monitor.deadLetters.isObserved() ? RefTransfer.peek(node, message) : null;
    if (content instanceof Remoting.Internal) {
      return;
    }
    Object target =
        message.payload() instanceof Payload payload && payload.header().isPresent()
            ? KeyRef.address(payload.header().get().type(), payload.header().get().key())
            : message.target();
    node.monitor.deadLetter(target, content, reason);
  }

  /** Reports a message that came from an actor of the target's loop. */
  static void report(Node node, Address target, Object payload, String reason) {
    if (!isInternal(payload)) {
      node.monitor.deadLetter(target, RefTransfer.content(payload), reason);
    }
  }
}
