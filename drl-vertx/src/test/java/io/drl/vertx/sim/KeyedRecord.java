package io.drl.vertx.sim;

/** One message to a key, as the oracle follows it from its sender to its end. */
final class KeyedRecord {

  final int id;
  final Node sender;
  final String key;

  /** By the timers' clock. */
  final long deadline;

  boolean handled;

  /** Why it is a dead letter. */
  String refusal;

  /** Whether a link gave it back, perhaps after it had arrived. */
  boolean dropped;

  KeyedRecord(int id, Node sender, String key, long deadline) {
    this.id = id;
    this.sender = sender;
    this.key = key;
    this.deadline = deadline;
  }

  @Override
  public String toString() {
    return "message " + id + " from " + sender + " to " + key;
  }
}
