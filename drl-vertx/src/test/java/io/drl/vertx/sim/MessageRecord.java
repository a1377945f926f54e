package io.drl.vertx.sim;

import io.drl.vertx.codecs.Envelope.App;
import java.util.List;
import java.util.function.Consumer;

/** The oracle's record of one application message. */
final class MessageRecord {

  /** How far it has come. */
  enum Stage {
    ON_LINK,
    ON_LOOP,
    ARRIVED,
    GIVEN_BACK
  }

  final Actor sender;
  final Actor target;

  /** The ask that it answers, or 0. */
  final long ask;

  final Refs carried;

  /** The message before this one from the same sender to the same target, or null. */
  final MessageRecord previous;

  /** What the library's code at a root does with the copies, or null for user code's message. */
  final Consumer<List<Ref>> handler;

  /** What was posted for it, or null if it goes along a deferred refob. */
  App envelope;

  Stage stage;

  /** Whether either end has reported it as a dead letter. */
  boolean reported;

  MessageRecord(Actor sender, Actor target, long ask, Refs carried, Consumer<List<Ref>> handler) {
    this.sender = sender;
    this.target = target;
    this.ask = ask;
    this.carried = carried;
    this.handler = handler;
    this.previous = sender.latestRecords.put(target, this);
    this.stage = sender.node == target.node ? Stage.ON_LOOP : Stage.ON_LINK;
  }

  @Override
  public String toString() {
    return "the message from " + sender + " to " + target + " carrying " + carried.copies();
  }
}
