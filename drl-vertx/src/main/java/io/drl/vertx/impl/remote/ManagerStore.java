package io.drl.vertx.impl.remote;

import io.drl.vertx.impl.directory.ClaimStore;
import io.drl.vertx.impl.host.Host;
import io.drl.vertx.impl.host.LoopExecutor;
import io.vertx.core.Future;
import io.vertx.core.shareddata.AsyncMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The cluster manager's map of names and its list of nodes. Owned by the link thread. */
final class ManagerStore implements ClaimStore {
  private final Host host;
  private final LoopExecutor executor;
  private @Nullable Future<AsyncMap<String, String>> map;

  ManagerStore(Host host, LoopExecutor executor) {
    this.host = host;
    this.executor = executor;
  }

  @Override
  public Future<String> get(String name) {
    return map().compose(entries -> entries.get(name));
  }

  @Override
  public Future<String> putIfAbsent(String name, String value) {
    return map().compose(entries -> entries.putIfAbsent(name, value));
  }

  @Override
  public Future<?> removeIfEqual(String name, String value) {
    return map().compose(entries -> entries.removeIfPresent(name, value));
  }

  @Override
  public Future<Map<String, String>> entries() {
    return map().compose(AsyncMap::entries);
  }

  /** Some cluster managers ask a server, and the application's workers may all be busy. */
  @Override
  public Future<List<String>> nodeIds() {
    return executor.executeBlockingInternal(host.clusterManager()::getNodes);
  }

  private Future<AsyncMap<String, String>> map() {
    if (map == null || map.failed()) {
      map = host.vertx().sharedData().getClusterWideMap("__drl.names");
    }
    return map;
  }
}
