package io.drl.vertx.impl.runtime;

import io.drl.vertx.ActorGraph;
import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorStop;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.ActorVerticle;
import io.drl.vertx.DeadLetter;
import io.drl.vertx.DrlStatistics;
import io.drl.vertx.KeepAlive;
import io.drl.vertx.NodeLoss;
import io.drl.vertx.SpawnOptions;
import io.vertx.core.Future;
import io.vertx.core.eventbus.MessageCodec;
import io.vertx.core.streams.ReadStream;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;

/** The public face of a {@link Node}. Thread-safe. */
final class LocalSystem implements ActorSystem {
  final Node node;
  private final Names names;
  private final Inspection inspection;

  LocalSystem(Node node) {
    this.node = node;
    this.names = new Names(node);
    this.inspection = new Inspection(node, names);
  }

  @Override
  public <M> ActorRef<M> spawn(Supplier<ActorVerticle<M>> factory) {
    return spawn(VerticleAccess.ignoringArgument(factory), "");
  }

  @Override
  public <M, A> ActorRef<M> spawn(Function<A, ActorVerticle<M>> factory, A argument) {
    return Spawning.spawn(node.caller("spawn()"), null, factory, argument);
  }

  @Override
  public <M> ActorRef<M> spawn(SpawnOptions options, Supplier<ActorVerticle<M>> factory) {
    return spawn(options, VerticleAccess.ignoringArgument(factory), "");
  }

  @Override
  public <M, A> ActorRef<M> spawn(
      SpawnOptions options, Function<A, ActorVerticle<M>> factory, A argument) {
    return Spawning.spawn(node.caller("spawn()"), options, factory, argument);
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
    node.factories.register(type, factory);
    return this;
  }

  @Override
  public <M, A> Future<ActorRef<M>> spawnOn(String nodeName, String type, A argument) {
    return RemoteSpawning.request(node, Objects.requireNonNull(nodeName, "node"), type, argument);
  }

  @Override
  public <M, A> Future<ActorRef<M>> spawnAnywhere(String type, A argument) {
    return RemoteSpawning.request(node, null, type, argument);
  }

  @Override
  public String nodeName() {
    return node.name();
  }

  @Override
  public Future<List<String>> nodes() {
    return node.forCaller(node.awakeCaller(), node.remote.nodeNames(), "the list of nodes");
  }

  @Override
  public Future<Void> declareLost(String nodeName) {
    node.requireOpen("declareLost()");
    Future<Void> fenced = node.remote.declareLost(Objects.requireNonNull(nodeName, "node"));
    return node.forCaller(node.awakeCaller(), fenced, "declareLost()");
  }

  @Override
  public ReadStream<NodeLoss> nodeLosses() {
    return node.losses.stream();
  }

  @Override
  public Future<Void> collectNow() {
    return node.isClosing() ? Future.succeededFuture() : node.toCaller(FullCollection.run(node));
  }

  @Override
  public DrlStatistics statistics() {
    return node.statistics();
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
    return node.deadLetters.stream();
  }

  @Override
  public ReadStream<ActorStop> stops() {
    return node.stops.stream();
  }

  @Override
  public Future<Void> close() {
    return node.toCaller(node.close());
  }
}
