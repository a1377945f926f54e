package io.drl.vertx.sim;

import io.drl.vertx.codecs.Refob;
import java.util.List;
import java.util.function.Consumer;

/** The oracle's record of one application message. */
final class MessageRecord {
  /** What the receiver is to do. A node's root serves the last two. */
  enum Purpose {
    PLAIN,
    SPAWN,
    LOOKUP
  }

  /** How far it has come. */
  enum Stage {
    ON_LINK,
    ON_LOOP,
    ARRIVED,
    GIVEN_BACK
  }

  final Actor sender;
  final Actor target;

  /** Untracked if the message goes along a deferred refob. */
  final Refob via;

  final Transfer carried;
  final Purpose purpose;

  /** The message before this one from the same sender to the same target, or null. */
  final MessageRecord previous;

  /** What the receiver's runtime does with the carried refobs, or null for user code's message. */
  Consumer<List<Ref>> handler;

  Stage stage;

  /** Whether either end has reported it as a dead letter. */
  boolean reported;

  MessageRecord(Actor sender, Actor target, Refob via, Transfer carried, Purpose purpose) {
    this.sender = sender;
    this.target = target;
    this.via = via;
    this.carried = carried;
    this.purpose = purpose;
    this.previous = sender.latestRecords.put(target, this);
    this.stage = sender.node == target.node ? Stage.ON_LOOP : Stage.ON_LINK;
  }

  @Override
  public String toString() {
    return "the message from " + sender + " to " + target + " carrying " + carried.copies();
  }
}
