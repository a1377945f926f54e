package io.drl.vertx.impl.remote;

import io.drl.vertx.impl.directory.ClaimStore;
import io.drl.vertx.impl.host.Host;
import io.drl.vertx.impl.host.LoopExecutor;
import io.vertx.core.Completable;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.shareddata.AsyncMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The cluster manager's map of names and its list of nodes. Owned by the link thread. */
final class ManagerStore implements ClaimStore {
  private static final int THREADS = 16;

  private final Host host;
  private final LoopExecutor executor;
  private @Nullable Future<AsyncMap<String, String>> map;

  ManagerStore(Host host) {
    this.host = host;
    executor = host.lastLoopWithOwnWorkers("drl-names", THREADS);
  }

  @Override
  public Future<String> get(String name) {
    return call(entries -> entries.get(name));
  }

  @Override
  public Future<String> putIfAbsent(String name, String value) {
    return call(entries -> entries.putIfAbsent(name, value));
  }

  @Override
  public Future<?> removeIfEqual(String name, String value) {
    return call(entries -> entries.removeIfPresent(name, value));
  }

  @Override
  public Future<Map<String, String>> entries() {
    return call(AsyncMap::entries);
  }

  /** Some cluster managers ask a server, and the application's workers may all be busy. */
  @Override
  public Future<List<String>> nodeIds() {
    return executor.executeBlockingInternal(host.clusterManager()::getNodes);
  }

  /** On this store's context, and so with its worker threads. */
  private <T> Future<T> call(Function<AsyncMap<String, String>, Future<T>> operation) {
    Promise<T> result = Promise.promise();
    Completable<T> onLinkThread =
        (value, failure) -> executor.execute(() -> result.complete(value, failure));
    executor.execute(
        () ->
            Future.succeededFuture()
                .compose(begun -> map())
                .compose(operation)
                .onComplete(onLinkThread));
    return result.future();
  }

  private Future<AsyncMap<String, String>> map() {
    if (map == null || map.failed()) {
      map = host.vertx().sharedData().getClusterWideMap("__drl.names");
    }
    return map;
  }
}
