package io.drl.vertx.impl.services;

import io.drl.vertx.impl.actor.Node;
import io.drl.vertx.impl.remote.ClusterAccess;
import io.vertx.core.Future;
import java.util.HashSet;
import java.util.Set;

/**
 * Settles with the other nodes who has a name. The cluster manager's map says whom to ask, and that
 * node has the last word. Owned by the {@link SystemActor}, which keeps the calls for a name in
 * order.
 */
final class NameClaims {

  private final long self;
  private final ClusterAccess cluster;
  private final SystemActor systemActor;
  private final SystemActorClient client;
  private final Set<String> underWay = new HashSet<>();

  /** Who has a name after a claim. */
  enum Holder {
    THIS_NODE,
    /** Another node says so itself. */
    OTHER_NODE,
    /** The map names a node that does not confirm it. */
    UNCONFIRMED
  }

  NameClaims(Node node, ClusterAccess cluster, SystemActor systemActor) {
    this.self = node.id;
    this.cluster = cluster;
    this.systemActor = systemActor;
    client = new SystemActorClient(node);
  }

  /** Whether a new name waits for other nodes, which must then not be kept waiting about it. */
  boolean isUnderWay(String name) {
    return underWay.contains(name);
  }

  /** Claims a name that this node does not have, and says whether it got it. */
  Future<Boolean> claim(String name) {
    underWay.add(name);
    return enter(name)
        .compose(
            holder ->
                holder == Holder.THIS_NODE
                    ? confirm(name).map(confirmed -> confirmed == self)
                    : Future.succeededFuture(false))
        .andThen(ended -> underWay.remove(name));
  }

  /**
   * Puts this node into the map. A node that is asked about a stale entry of its own removes it.
   */
  Future<Holder> enter(String name) {
    return systemActor
        .held(cluster.claim(name))
        .compose(
            first ->
                first == self
                    ? Future.succeededFuture(Holder.THIS_NODE)
                    : client
                        .has(first, name)
                        .otherwise(false)
                        .compose(confirmed -> enterAgain(name, confirmed ? first : 0)));
  }

  private Future<Holder> enterAgain(String name, long confirmed) {
    return systemActor
        .held(cluster.claim(name))
        .map(
            holder ->
                holder == self
                    ? Holder.THIS_NODE
                    : holder == confirmed ? Holder.OTHER_NODE : Holder.UNCONFIRMED);
  }

  /** Keeps a new entry unless another node has the name without one, and gives the holder. */
  Future<Long> confirm(String name) {
    return systemActor
        .held(client.askAround(cluster, name))
        .transform(
            other ->
                other.succeeded() && other.result() == 0
                    ? Future.succeededFuture(self)
                    : systemActor
                        .held(cluster.unclaim(name))
                        .compose(
                            removed ->
                                other.succeeded()
                                    ? Future.succeededFuture(other.result())
                                    : Future.failedFuture(other.cause())));
  }
}
