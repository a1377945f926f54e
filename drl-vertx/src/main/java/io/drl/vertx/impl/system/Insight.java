package io.drl.vertx.impl.system;

import io.drl.vertx.ActorSystem;
import io.drl.vertx.codecs.Address;
import io.drl.vertx.impl.inspection.LoopWatch;
import io.drl.vertx.impl.inspection.Match;
import io.drl.vertx.impl.monitoring.Restarts;
import io.drl.vertx.impl.services.ClusterSearch;
import io.vertx.core.Future;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.util.List;

/** What the inspector reads of a system beyond its public methods. Thread-safe. */
public interface Insight {
  static Insight of(ActorSystem system) {
    return system instanceof ActorSystemImpl own
        ? new Direct(own, new ClusterSearch(own.node, own.parts.cluster), new LoopWatch(own.node))
        : new ThroughWrapper(system);
  }

  /** See {@link ClusterSearch#find}. */
  Future<List<JsonObject>> find(String text);

  /** See {@link LoopWatch#read}. */
  Future<JsonObject> loops(int limit);

  List<JsonObject> recentRestarts();

  Future<List<JsonObject>> restartsOf(String address);

  /** For a system that this library made. */
  record Direct(ActorSystemImpl system, ClusterSearch search, LoopWatch watch) implements Insight {
    @Override
    public Future<List<JsonObject>> find(String text) {
      return search.find(text).map(all -> all.stream().map(Match::toJson).toList());
    }

    @Override
    public Future<JsonObject> loops(int limit) {
      return watch.read(limit);
    }

    @Override
    public List<JsonObject> recentRestarts() {
      return system.node.monitor.restarts.recent().stream().map(Restarts::toJson).toList();
    }

    @Override
    public Future<List<JsonObject>> restartsOf(String address) {
      return search
          .restartsOf(Address.parse(address))
          .map(all -> all.stream().map(Restarts::toJson).toList());
    }
  }

  /** For a proxy or a decorator, which shows only what the public methods give. */
  record ThroughWrapper(ActorSystem system) implements Insight {
    @Override
    public Future<List<JsonObject>> find(String text) {
      return system
          .whyAlive(text)
          .map(why -> why.path().get(why.path().size() - 1))
          .map(
              actor ->
                  List.of(
                      JsonObject.of("address", actor.address(), "node", actor.node(), "by", text)));
    }

    @Override
    public Future<JsonObject> loops(int limit) {
      return system
          .longestMailboxes(limit)
          .map(all -> JsonObject.of("mailboxes", new JsonArray(all), "silent", new JsonArray()));
    }

    @Override
    public List<JsonObject> recentRestarts() {
      return List.of();
    }

    @Override
    public Future<List<JsonObject>> restartsOf(String address) {
      return Future.succeededFuture(List.of());
    }
  }
}
