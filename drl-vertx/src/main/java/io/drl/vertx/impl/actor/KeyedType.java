package io.drl.vertx.impl.actor;

import io.drl.vertx.ActorVerticle;
import io.drl.vertx.KeyOptions;
import io.drl.vertx.SpawnOptions;
import java.util.Objects;
import java.util.function.Function;

/** A keyed type that this node has registered. Thread-safe. */
final class KeyedType {

  final Node node;
  final String name;

  /** A second registration changes these for the actors that start later. */
  private volatile Factory factory;

  private record Factory(
      long linger,
      long storeTimeout,
      SpawnOptions options,
      Function<Object, ActorVerticle<Object>> make) {}

  KeyedType(
      Node node, String name, KeyOptions options, Function<Object, ActorVerticle<Object>> make) {
    this.node = node;
    this.name = name;
    factory = factoryOf(node, options, make);
  }

  private static Factory factoryOf(
      Node node, KeyOptions options, Function<Object, ActorVerticle<Object>> make) {
    return new Factory(
        Objects.requireNonNullElse(options.getLinger(), node.options.getKeyLinger()),
        options.getStoreTimeout(),
        new SpawnOptions(options.getSpawnOptions()),
        make);
  }

  void replace(KeyOptions options, Function<Object, ActorVerticle<Object>> make) {
    factory = factoryOf(node, options, make);
  }

  long linger() {
    return factory.linger;
  }

  long storeTimeout() {
    return factory.storeTimeout;
  }

  ActorCell spawn(ActorLoop home, KeyedActor keyed) {
    Factory current = factory;
    return Spawner.keyed(home, keyed, current.options, current.make);
  }
}
