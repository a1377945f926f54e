package io.drl.vertx.impl.runtime;

import io.drl.vertx.DrlStatistics;
import io.drl.vertx.StopCause;
import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Envelope;
import io.drl.vertx.codecs.Gossip;
import io.vertx.core.Future;
import io.vertx.core.json.JsonObject;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The rest of the cluster, as the runtime sees it. Every method may be called on any thread, some
 * under the lock of outside code, and none may block.
 *
 * <p>The way back is {@link Node}: {@link Node#post} for envelopes that arrive, {@link
 * Node#undeliverable}, {@link Node#withAggregator} for gossip, and {@link Node#adopt}, {@link
 * Node#purge} and {@link Node#failAsksTo} for the loss of a node.
 */
public interface Remote {

  /** Starts talking to other nodes. The node can take envelopes by now. */
  void open();

  /** Throws unless the link to an actor's node can take another application message. */
  void requireRoom(Address target);

  /** Sends an envelope to the node of its target, in order with every earlier call. Never fails. */
  void send(Envelope envelope);

  /** Sends the aggregator's gossip, once and in order. */
  void gossip(long node, Gossip message);

  /**
   * Reports once when an actor on another node stops. The implementation sends a {@code Watch} and
   * takes the {@code Stopped} that answers it.
   */
  void watch(Address actor, Consumer<StopCause> watcher);

  /** Why asks to a node fail, or null if it is not lost. Set before {@link Node#failAsksTo}. */
  @Nullable Throwable lossOf(long node);

  /** Reserves a name for this node across the cluster; false if another node has it. */
  Future<Boolean> claim(String name);

  /** Gives up a name that this node has reserved. */
  Future<Void> unclaim(String name);

  /** The node to ask about a name: the one that has reserved it, or this one if none has. */
  Future<Long> locate(String name);

  /** The names of the members, this one included, once those that can have joined. */
  Future<List<String>> nodeNames();

  /** This node and the members that answer, once those that can have joined. */
  Future<List<Long>> usableNodes();

  /** The member of that name, waiting a while for it to join. */
  Future<Long> findNode(String name);

  /** Fences the member of that name. */
  Future<Void> declareLost(String name);

  /** Adds link and gossip traffic to the JSON of {@link DrlStatistics}. */
  void addStatistics(JsonObject numbers);

  /** Leaves the cluster. Every actor has stopped, and its Releases have been sent. */
  Future<Void> close();
}
