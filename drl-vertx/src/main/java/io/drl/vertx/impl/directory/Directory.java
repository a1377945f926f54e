package io.drl.vertx.impl.directory;

import io.drl.vertx.impl.cluster.Membership;
import io.vertx.core.Future;
import java.util.Set;
import java.util.function.Consumer;

/** What the cluster's map says of who has a name or a key. No method blocks. */
public interface Directory {
  /** Reserves a name for this node unless another has, and gives the node that has it then. */
  Future<Long> claim(String name, Tenure tenure);

  /** Gives up a name that this node has reserved. */
  Future<Void> unclaim(String name);

  /** The node that has reserved a name, or 0 if the map has none that counts. */
  Future<Long> locate(String name, Tenure tenure);

  /** The other nodes, of which those that have joined must confirm a claim. */
  Future<Membership> members(Tenure tenure);

  /** Sets who hears that the cluster has put this node out. */
  void whenPutOut(Runnable listener);

  /** Sets who checks the names whose entries differ from what this node has reserved. */
  void whenDoubted(Consumer<Set<String>> check);
}
