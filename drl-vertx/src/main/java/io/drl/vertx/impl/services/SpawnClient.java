package io.drl.vertx.impl.services;

import io.drl.vertx.ActorRef;
import io.drl.vertx.impl.actor.Node;
import io.drl.vertx.impl.boundary.RemoteSpawning;
import io.drl.vertx.impl.services.SystemMessages.Dispatch;
import io.drl.vertx.impl.services.SystemMessages.Found;
import io.vertx.core.Future;
import org.jspecify.annotations.Nullable;

/**
 * The caller's side of spawning by type name: an ask to its own {@link SystemActor}. Thread-safe.
 */
public record SpawnClient(Node node) implements RemoteSpawning {

  @Override
  @SuppressWarnings("unchecked") // the caller names the message type
  public <M> Future<ActorRef<M>> spawn(
      @Nullable String nodeName, String type, @Nullable Object argument) {
    String call = nodeName == null ? "spawnAnywhere()" : "spawnOn()";
    ActorFactories.checked(type);
    node.state.requireOpen(call);
    node.callers.caller(call);
    return new SystemActorClient(node)
        .ask(node.id, replyTo -> new Dispatch(nodeName, type, argument, replyTo))
        .map(answer -> (ActorRef<M>) ((Found) answer).actor());
  }
}
