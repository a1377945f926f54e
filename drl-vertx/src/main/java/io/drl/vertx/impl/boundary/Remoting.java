package io.drl.vertx.impl.boundary;

import io.drl.vertx.StopCause;
import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Envelope;
import io.drl.vertx.codecs.Gossip;
import io.drl.vertx.codecs.ShardMessage;
import io.drl.vertx.codecs.TrialMessage;
import io.drl.vertx.impl.cluster.Membership;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Other nodes, as actors see them. Every method may be called on any thread, some under the lock of
 * outside code, and none may block. Envelopes that arrive go to {@code Node.post}.
 */
public interface Remoting {
  /** A message of the library's own. It is no dead letter, since the call behind it fails. */
  interface Internal {}

  /** A small one, which a full link takes too. */
  interface Exempt extends Internal {}

  /** Throws unless the link to an actor's node can take another application message. */
  void requireRoom(Address target, boolean answer);

  /** Whether {@link #requireRoom} would pass. */
  boolean hasRoom(Address target, boolean answer);

  /** Tells the sender's node that a message from there has been handled, or never will be. */
  void handled(Envelope.App message);

  /** Returns now the credit that has gathered, ahead of what is sent next. */
  void returnCredit();

  /** Whether a write stream should hold back, since much waits to be handled by its target. */
  boolean isBusy(Address target);

  /** Sends an envelope to the node of its target, in order with every earlier call. Never fails. */
  void send(Envelope envelope);

  /** Sends the aggregator's gossip, once and in order. */
  void gossip(long node, Gossip message);

  /** Sends a message of a trial, once and in order. */
  void trial(long node, TrialMessage message);

  /** Sends a message about shards, once, and in order with the envelopes. */
  void shards(long node, ShardMessage message);

  /** The members now. On the last event loop only, which runs the links. */
  Membership membership();

  /**
   * Reports once when an actor on another node stops. The implementation sends a {@code Watch} and
   * takes the {@code Stopped} that answers it.
   */
  void watch(Address actor, Consumer<StopCause> watcher);

  /** Drops a watcher that nobody waits for any more. */
  void unwatch(Address actor, Consumer<StopCause> watcher);

  /** The wire format that is agreed with another node, or 0 if it is no member. */
  int formatOf(long node);

  /** Whether a node is known to have only wire format 1. */
  default boolean isOnFormatOne(long node) {
    return formatOf(node) == 1;
  }

  /** Why asks to a node fail, or null if it is not lost. Set before the pending asks fail. */
  @Nullable Throwable lossOf(long node);
}
