package io.drl.vertx.cluster;

import io.drl.vertx.ActorSystem;
import io.drl.vertx.DrlOptions;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.VertxBuilder;
import io.vertx.core.eventbus.EventBusOptions;
import io.vertx.core.spi.VertxTracerFactory;
import io.vertx.spi.cluster.hazelcast.HazelcastClusterManager;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * Clustered Vert.x instances that the tests of one class share. Each test opens its own systems.
 */
final class SharedCluster implements BeforeAllCallback, AfterEachCallback, AfterAllCallback {
  private final List<String> names;
  private final Map<String, Instance> instances = new LinkedHashMap<>();
  private final List<ActorSystem> opened = new ArrayList<>();
  private final Loopback loopback;
  private Supplier<VertxBuilder> builder = Vertx::builder;

  /** JUnit calls back for each nested class too. */
  private int openClasses;

  record Instance(Vertx vertx, HazelcastClusterManager manager) {}

  /** Starts the named instances before the first test. With none, each test starts its own. */
  SharedCluster(int timeoutSeconds, String... names) {
    this.names = List.of(names);
    loopback = Loopback.create(timeoutSeconds);
  }

  /** Gives each instance a tracer. */
  SharedCluster tracedBy(Supplier<VertxTracerFactory> tracer) {
    builder = () -> Vertx.builder().withTracer(tracer.get());
    return this;
  }

  static DrlOptions options(String name) {
    return new DrlOptions().setNodeName(name).setHeartbeatInterval(250);
  }

  Loopback loopback() {
    return loopback;
  }

  Instance instance(String name) {
    return instances.get(name);
  }

  Vertx vertx(String name) {
    return instance(name).vertx;
  }

  /** Adds a Vert.x instance. */
  void start(String name, EventBusOptions options) {
    HazelcastClusterManager manager =
        loopback.manager(instances.isEmpty() ? loopback.seedPort() : Loopback.freePort());
    instances.put(
        name, new Instance(Waits.get(Loopback.start(builder.get(), manager, options)), manager));
  }

  /** Closes every instance at the same time. */
  void stopAll() {
    Waits.get(Future.join(instances.values().stream().map(each -> each.vertx.close()).toList()));
    instances.clear();
  }

  ActorSystem open(String name) {
    return open(options(name));
  }

  /** Opens a system that can spawn command actors, on the instance that the options name. */
  ActorSystem open(DrlOptions options) {
    ActorSystem system = ActorSystem.create(vertx(options.getNodeName()), options);
    opened.add(system);
    return CommandActor.install(system);
  }

  @Override
  public void beforeAll(ExtensionContext context) {
    if (openClasses++ == 0) {
      names.forEach(name -> start(name, new EventBusOptions()));
    }
  }

  @Override
  public void afterEach(ExtensionContext context) {
    Waits.get(Future.join(opened.stream().map(ActorSystem::close).toList()));
    opened.clear();
    if (names.isEmpty()) {
      stopAll();
    }
  }

  @Override
  public void afterAll(ExtensionContext context) {
    if (--openClasses == 0) {
      stopAll();
    }
  }
}
