package io.drl.vertx.impl.services;

import io.drl.vertx.impl.actor.Node;
import io.drl.vertx.impl.directory.Directory;
import io.drl.vertx.impl.directory.Tenure;
import io.drl.vertx.impl.services.SystemMessages.Freed;
import io.vertx.core.Future;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/**
 * The names that other nodes have claimed. A claim does not wait for a silent member, so those that
 * remember its names answer in its place. Owned by the {@link SystemActor}.
 */
final class NamesElsewhere {

  private final Node node;
  private final Directory directory;
  private final SystemActor systemActor;
  private final SystemActorClient client;

  /** Each stays until it says that it does not have the name, or is lost. */
  private final Map<Long, Set<String>> claimed = new HashMap<>();

  NamesElsewhere(Node node, Directory directory, SystemActor systemActor) {
    this.node = node;
    this.directory = directory;
    this.systemActor = systemActor;
    client = new SystemActorClient(node);
  }

  void claimed(long claimer, String name) {
    claimed.keySet().removeIf(other -> node.lossOf(other) != null);
    claimed.computeIfAbsent(claimer, first -> new HashSet<>()).add(name);
  }

  void freed(long holder, String name) {
    claimed.computeIfPresent(
        holder, (same, names) -> names.remove(name) && names.isEmpty() ? null : names);
  }

  /** Whether a member has the name that is silent, and that the cluster manager still lists. */
  Future<Boolean> isOfSilentMember(String name) {
    if (claimed.values().stream().noneMatch(names -> names.contains(name))) {
      return Future.succeededFuture(false);
    }
    return systemActor
        .held(directory.members(Tenure.WHILE_LISTED))
        .map(
            members ->
                members.passedOver().stream()
                    .anyMatch(silent -> claimed.getOrDefault(silent, Set.of()).contains(name)));
  }

  /** Tells the members that this node has given a name up, or has not got it. */
  Future<?> announceFreed(String name) {
    if (!node.host.vertx().isClustered()) {
      return Future.succeededFuture();
    }
    return systemActor
        .held(directory.members(Tenure.UNTIL_LOST))
        .map(
            members -> {
              members.joined().stream()
                  .filter(client::confirmsClaims)
                  .forEach(member -> client.tell(member, replyTo -> new Freed(name, replyTo)));
              return members;
            });
  }
}
