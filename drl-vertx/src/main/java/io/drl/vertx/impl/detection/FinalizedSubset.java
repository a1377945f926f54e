package io.drl.vertx.impl.detection;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Snapshot;
import java.util.ArrayList;
import java.util.List;

/** Runs the paper's Algorithm 1 once, on snapshots from any nodes. Stateless. */
public final class FinalizedSubset {
  private FinalizedSubset() {}

  /** The actors of the largest finalized subset. */
  public static List<Address> of(List<Snapshot> snapshots) {
    Snapshots graph = Snapshots.ofAllNodes();
    snapshots.forEach(graph::put);
    List<Aggregator.Verdict> finalized = new ArrayList<>();
    graph.condemn(finalized);
    return finalized.stream().map(Aggregator.Verdict::actor).toList();
  }
}
