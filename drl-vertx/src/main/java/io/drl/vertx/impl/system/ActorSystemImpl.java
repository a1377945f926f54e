package io.drl.vertx.impl.system;

import io.drl.vertx.ActorGraph;
import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorStop;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.ActorVerticle;
import io.drl.vertx.DeadLetter;
import io.drl.vertx.DrlStatistics;
import io.drl.vertx.KeepAlive;
import io.drl.vertx.KeyOptions;
import io.drl.vertx.NodeLoss;
import io.drl.vertx.SpawnOptions;
import io.drl.vertx.impl.actor.Hold;
import io.drl.vertx.impl.actor.Node;
import io.drl.vertx.impl.actor.RegisteredFactory;
import io.drl.vertx.impl.actor.Sharding;
import io.drl.vertx.impl.actor.Spawner;
import io.drl.vertx.impl.inspection.Inspection;
import io.drl.vertx.impl.monitoring.Backlog;
import io.drl.vertx.impl.services.ActorFactories;
import io.drl.vertx.impl.services.KeyClient;
import io.drl.vertx.impl.services.KeyListing;
import io.drl.vertx.impl.services.NameClient;
import io.drl.vertx.impl.verticle.VerticleAccess;
import io.vertx.core.Future;
import io.vertx.core.eventbus.MessageCodec;
import io.vertx.core.json.JsonObject;
import io.vertx.core.streams.ReadStream;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;

/** The public face of an actor system. Thread-safe. */
final class ActorSystemImpl implements ActorSystem {
  /** Under load there are always keys to free, and {@code collectNow()} must still end. */
  private static final int MOST_KEY_ROUNDS = 4;

  final SystemAssembly parts;
  final Node node;
  private final NameClient names;
  private final KeyClient keys;
  private final Inspection inspection;

  ActorSystemImpl(SystemAssembly parts) {
    this.parts = parts;
    node = parts.node;
    names = new NameClient(node, parts.systemActor);
    keys = new KeyClient(node, parts.keys, parts.factories);
    inspection = parts.inspection;
  }

  @Override
  public <M> ActorRef<M> spawn(Supplier<ActorVerticle<M>> factory) {
    return spawn(VerticleAccess.ignoringArgument(factory), "");
  }

  @Override
  public <M, A> ActorRef<M> spawn(Function<A, ActorVerticle<M>> factory, A argument) {
    return Spawner.spawn(node.callers.caller("spawn()"), null, factory, argument);
  }

  @Override
  public <M> ActorRef<M> spawn(SpawnOptions options, Supplier<ActorVerticle<M>> factory) {
    return spawn(options, VerticleAccess.ignoringArgument(factory), "");
  }

  @Override
  public <M, A> ActorRef<M> spawn(
      SpawnOptions options, Function<A, ActorVerticle<M>> factory, A argument) {
    return Spawner.spawn(node.callers.caller("spawn()"), options, factory, argument);
  }

  @Override
  public <M> Future<Void> register(String name, ActorRef<M> actor) {
    return names.register(name, actor);
  }

  @Override
  public Future<Void> unregister(String name) {
    return names.unregister(name);
  }

  @Override
  public <M> Future<ActorRef<M>> lookup(String name) {
    return names.lookup(name);
  }

  @Override
  public <M> ActorSystem registerMessageType(Class<M> type) {
    node.payloads().register(Objects.requireNonNull(type, "type"));
    return this;
  }

  @Override
  public <M> ActorSystem registerMessageType(Class<M> type, MessageCodec<M, ?> codec) {
    node.payloads()
        .register(Objects.requireNonNull(type, "type"), Objects.requireNonNull(codec, "codec"));
    return this;
  }

  @Override
  public <M, A> ActorSystem registerActorType(String type, Function<A, ActorVerticle<M>> factory) {
    return registerActorType(type, new SpawnOptions(), factory);
  }

  @Override
  public <M, A> ActorSystem registerActorType(
      String type, SpawnOptions options, Function<A, ActorVerticle<M>> factory) {
    if (node.sharding.isRegistered(ActorFactories.checked(type))) {
      throw bothKinds(type, "registerKeyedType", "keyRef");
    }
    parts.factories.register(type, options, RegisteredFactory.of(factory));
    return this;
  }

  @Override
  public <M> Future<ActorRef<M>> getOrSpawn(String type, String key) {
    return keys.getOrSpawn(type, key);
  }

  @Override
  public <M> ActorSystem registerKeyedType(
      String type, KeyOptions options, Function<String, ActorVerticle<M>> factory) {
    if (parts.factories.has(Sharding.checkType(type))) {
      throw bothKinds(type, "registerActorType", "getOrSpawn");
    }
    node.sharding.register(type, options, RegisteredFactory.of(factory));
    return this;
  }

  private static IllegalArgumentException bothKinds(String type, String registration, String call) {
    return new IllegalArgumentException(
        "'%s' was given to %s() already, and its actors are reached with %s(). A type cannot be of both kinds: choose another name."
            .formatted(type, registration, call));
  }

  @Override
  public <M> ActorRef<M> keyRef(String type, String key) {
    return node.sharding.keyRef(type, key);
  }

  @Override
  public Future<Boolean> isLive(String type, String key) {
    return node.sharding.keyRef(type, key).locate().map(address -> !address.isEmpty());
  }

  @Override
  public Future<List<String>> liveKeys(String type, int limit) {
    return new KeyListing(node, parts.cluster).list(type, limit);
  }

  @Override
  public Future<List<JsonObject>> longestMailboxes(int limit) {
    if (limit < 1) {
      throw new IllegalArgumentException("The limit must be 1 or more, not " + limit);
    }
    if (node.state.isStopping()) {
      return Future.succeededFuture(List.of());
    }
    Future<List<JsonObject>> longest =
        node.loops.longestBacklogs(limit).map(all -> all.stream().map(Backlog::toJson).toList());
    return node.callers.forCaller(node.callers.awakeCaller(), longest, Hold.Reason.FUTURE);
  }

  @Override
  public <M, A> Future<ActorRef<M>> spawnOn(String nodeName, String type, A argument) {
    return parts.spawning.spawn(Objects.requireNonNull(nodeName, "node"), type, argument);
  }

  @Override
  public <M, A> Future<ActorRef<M>> spawnAnywhere(String type, A argument) {
    return parts.spawning.spawn(null, type, argument);
  }

  @Override
  public String nodeName() {
    return node.name();
  }

  @Override
  public Future<List<String>> nodes() {
    return node.callers.forCaller(
        node.callers.awakeCaller(), parts.cluster.nodeNames(), Hold.Reason.NODE_LIST);
  }

  @Override
  public Future<Void> declareLost(String nodeName) {
    node.state.requireOpen("declareLost()");
    Future<Void> fenced = parts.cluster.declareLost(Objects.requireNonNull(nodeName, "node"));
    return node.callers.forCaller(node.callers.awakeCaller(), fenced, Hold.Reason.DECLARE_LOST);
  }

  @Override
  public ReadStream<NodeLoss> nodeLosses() {
    return node.monitor.losses.stream();
  }

  @Override
  public Future<Void> collectNow() {
    return node.state.isStopping()
        ? Future.succeededFuture()
        : node.callers.toCaller(parts.collectNow(MOST_KEY_ROUNDS));
  }

  @Override
  public DrlStatistics statistics() {
    return parts.statistics();
  }

  @Override
  public Future<KeepAlive> whyAlive(String addressOrType) {
    return inspection.whyAlive(addressOrType);
  }

  @Override
  public Future<List<String>> liveActors(String type, int limit) {
    return inspection.liveActors(type, limit);
  }

  @Override
  public Future<ActorGraph> graph(int limit) {
    return inspection.graph(limit);
  }

  @Override
  public Future<ActorGraph> graphAround(String addressOrType, int limit) {
    return inspection.graphAround(addressOrType, limit);
  }

  @Override
  public ReadStream<DeadLetter> deadLetters() {
    return node.monitor.deadLetters.stream();
  }

  @Override
  public ReadStream<ActorStop> stops() {
    return node.monitor.stops.stream();
  }

  @Override
  public Future<Void> close() {
    return node.callers.toCaller(parts.close());
  }
}
