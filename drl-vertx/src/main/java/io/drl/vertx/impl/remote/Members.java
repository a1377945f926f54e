package io.drl.vertx.impl.remote;

import io.drl.vertx.impl.monitoring.ClusterTotals;
import io.vertx.core.Future;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The members of the cluster, this node included. Thread-safe, and no method blocks. */
public interface Members {

  /** Starts talking to other nodes. The node can take envelopes by now. */
  void open();

  /** Whether a node that was lost lately had closed in good order. */
  boolean hasClosed(long node);

  /** The names of the members, this one included, once those that can have joined. */
  Future<List<String>> nodeNames();

  /** This node and the members that answer, once those that can have joined. */
  Future<List<Long>> usableNodes();

  /** The member of that name, waiting a while for it to join. */
  Future<Long> findNode(String name);

  /** Fences the member of that name. */
  Future<Void> declareLost(String name);

  /** Leaves the cluster. Every actor has stopped, and its Releases have been sent. */
  Future<Void> close();

  /** The totals of link and gossip traffic, or null if there is no cluster. */
  @Nullable ClusterTotals totals();
}
