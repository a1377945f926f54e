package io.drl.vertx.impl.remote;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Gossip;
import io.drl.vertx.impl.boundary.Remoting;
import io.drl.vertx.impl.monitoring.ClusterTotals;
import io.vertx.core.Future;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The rest of the cluster, with its members and names. Thread-safe, and no method blocks. */
public interface ClusterAccess extends Remoting {
  /**
   * Begins the names that stand for keys. Their holder counts until it is lost, even if the cluster
   * manager has dropped it, since references to its actors work until then.
   */
  String KEY_PREFIX = "__drl.key:";

  /** Starts talking to other nodes. The node can take envelopes by now. */
  void open();

  /** Whether {@link #requireRoom} would pass. */
  boolean hasRoom(Address target, boolean answer);

  /** Sends the aggregator's gossip, once and in order. */
  void gossip(long node, Gossip message);

  /** Reserves a name for this node unless another has, and gives the node that has it then. */
  Future<Long> claim(String name);

  /**
   * The other nodes to ask about a name that has no entry. None, unless members have just changed.
   */
  Future<List<Long>> unsettledPeers();

  /** Sets who checks the names whose entries differ from what this node has reserved. */
  void whenNamesAreDoubted(Consumer<Set<String>> check);

  /** Whether a node that was lost lately had closed in good order. */
  boolean hasClosed(long node);

  /** Gives up a name that this node has reserved. */
  Future<Void> unclaim(String name);

  /** The node that has reserved a name, or 0 if the map has none that counts. */
  Future<Long> locate(String name);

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
