package io.drl.vertx.graph;

import io.drl.vertx.StopCause;
import java.util.IdentityHashMap;
import java.util.Map;

/** What is known of one address, over all its restarts. It holds no reference. */
final class Life {
  enum Kind {
    SPAWNED,
    KEYED,
    ROOT,
    OUTSIDE
  }

  final Kind kind;
  final int capacity;
  volatile String address = "an unknown address";

  /** The thread of an event-loop actor that has started. */
  volatile Thread loop;

  /** Set before the test makes the actor stop for good. Without it, it may only be collected. */
  volatile StopCause leaving;

  /** Set when its last {@code stop()} is called. */
  volatile StopCause stopped;

  private int starts;
  private int stops;
  private int failures;
  private int letters;
  private boolean gone;
  private Map<Life, Integer> latestFrom;

  Life(Kind kind, int capacity) {
    this.kind = kind;
    this.capacity = capacity;
  }

  boolean isLeaving() {
    return leaving != null;
  }

  boolean isCollected() {
    return stopped == StopCause.COLLECTED;
  }

  /** Notes a call of {@code start()}, and says whether a failure and a stop led up to it. */
  synchronized boolean started() {
    int earlier = starts++;
    return earlier == stops && earlier == failures;
  }

  /** Notes the end of a {@code stop()}, and says whether it pairs with a start. */
  synchronized boolean stopEnded() {
    return ++stops == starts;
  }

  /** Notes the report of its end, and says whether that is the first and follows its stop. */
  synchronized boolean left() {
    boolean expected = !gone && stopped != null && starts == stops;
    gone = true;
    latestFrom = null;
    return expected;
  }

  synchronized boolean isGone() {
    return gone;
  }

  /** Notes a failure that restarts it. */
  synchronized void failed() {
    failures++;
  }

  synchronized int failures() {
    return failures;
  }

  /** Numbers a letter to it. */
  synchronized int nextLetter() {
    return ++letters;
  }

  /** Notes a handled letter, and says whether it was sent after all of its sender's before it. */
  synchronized boolean isInOrder(Life sender, int number) {
    latestFrom = latestFrom == null ? new IdentityHashMap<>(2) : latestFrom;
    Integer latest = latestFrom.put(sender, number);
    return latest == null || latest < number;
  }

  @Override
  public String toString() {
    return kind == Kind.OUTSIDE
        ? "outside code"
        : "the %s actor at %s (%s)"
            .formatted(kind, address, stopped == null ? "not stopped" : stopped);
  }
}
