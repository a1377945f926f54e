package io.drl.vertx.impl.services;

import io.drl.vertx.ActorRef;
import io.drl.vertx.impl.actor.ActorCell;
import io.drl.vertx.impl.actor.Node;
import io.drl.vertx.impl.services.SystemMessages.Dispatch;
import io.drl.vertx.impl.services.SystemMessages.Found;
import io.drl.vertx.impl.verticle.Actor;
import io.vertx.core.Future;
import org.jspecify.annotations.Nullable;

/** The caller's side of spawning by type name: an ask to its own {@link SystemActor}. Stateless. */
public final class SpawnClient {
  private SpawnClient() {}

  /** Spawns for an actor, which must be the caller and awake. A null node name means any node. */
  public static <M> Future<ActorRef<M>> request(
      Actor spawner, @Nullable String nodeName, String type, @Nullable Object argument) {
    ActorCell cell = (ActorCell) spawner;
    cell.requireAwake("spawnOn()");
    return request(cell.loop.node, nodeName, type, argument);
  }

  /** Spawns for the calling code. A null node name means any node. */
  @SuppressWarnings("unchecked") // the caller names the message type
  public static <M> Future<ActorRef<M>> request(
      Node node, @Nullable String nodeName, String type, @Nullable Object argument) {
    String call = nodeName == null ? "spawnAnywhere()" : "spawnOn()";
    ActorFactories.checked(type);
    node.state.requireOpen(call);
    node.callers.caller(call);
    return new SystemActorClient(node)
        .ask(node.id, replyTo -> new Dispatch(nodeName, type, argument, replyTo))
        .map(answer -> (ActorRef<M>) ((Found) answer).actor());
  }
}
