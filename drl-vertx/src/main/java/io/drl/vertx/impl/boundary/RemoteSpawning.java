package io.drl.vertx.impl.boundary;

import io.drl.vertx.ActorRef;
import io.vertx.core.Future;
import org.jspecify.annotations.Nullable;

/** Spawns by type name, for the calling code. Thread-safe. */
public interface RemoteSpawning {
  /** A null node name means any node. */
  <M> Future<ActorRef<M>> spawn(@Nullable String nodeName, String type, @Nullable Object argument);
}
