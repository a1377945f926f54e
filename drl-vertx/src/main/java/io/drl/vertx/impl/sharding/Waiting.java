package io.drl.vertx.impl.sharding;

/** Counts the messages that wait for one kind of reason. Guarded like the region. */
final class Waiting {

  private long messages;
  private long bytes;

  void add(KeyedMessage message) {
    messages++;
    bytes += message.weight();
  }

  void remove(KeyedMessage message) {
    messages--;
    bytes -= message.weight();
  }

  long messages() {
    return messages;
  }

  long bytes() {
    return bytes;
  }
}
