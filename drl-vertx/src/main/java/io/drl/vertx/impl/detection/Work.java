package io.drl.vertx.impl.detection;

/** Counts the refobs and actors that one aggregator has visited. Owned by its thread. */
final class Work {
  private long visits;

  void visit() {
    visits++;
  }

  long visits() {
    return visits;
  }
}
