package io.drl.vertx.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.vertx.core.WorkerExecutor;
import io.vertx.core.eventbus.impl.MessageImpl;
import io.vertx.core.internal.VertxInternal;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.Test;

/** The released names that show in thread dumps, bus interceptors and the list of deployments. */
class LocalNamesTest extends ReleasedNames {
  @Test
  void threads() {
    system.close().await();
    Set<Thread> earlier = Thread.getAllStackTraces().keySet();
    ActorSystem unnamed = ActorSystem.of(vertx); // its name is its id in hex
    unnamed.collectNow().await();

    assertThat(threadsSince(earlier))
        .contains("drl-references", "drl-aggregator-" + unnamed.nodeName() + "-0");
    // This one ends when it is idle, so it is looked for while there are questions.
    until(
        () -> {
          unnamed.graph(1).await();
          return threadsSince(earlier).contains("drl-inspection");
        });
  }

  /** All systems of a JVM share it, so it need not be new. */
  @Test
  void thePacersThread() {
    ActorRef<Object> actor = system.spawn(Holder::new);

    until(() -> threadsSince(Set.of()).contains("drl-pacer"));
    actor.release();
  }

  @Test
  void theAggregatorsWorkerPool() {
    system.close().await();
    ActorSystem unnamed = ActorSystem.of(vertx);
    unnamed.collectNow().await();
    WorkerExecutor pool = vertx.createSharedWorkerExecutor("drl-aggregator");

    assertThat(pool.executeBlocking(() -> Thread.currentThread().getName()).await())
        .isEqualTo("drl-aggregator-" + unnamed.nodeName() + "-0");
  }

  @Test
  void addressesAndTheirCodec() {
    system.close().await();
    Map<String, String> codecs = new ConcurrentHashMap<>();
    vertx
        .eventBus()
        .addOutboundInterceptor(
            delivery -> {
              MessageImpl<?, ?> message = (MessageImpl<?, ?>) delivery.message();
              codecs.put(message.address(), message.codec().name());
              delivery.next();
            });
    ActorSystem unnamed = ActorSystem.of(vertx);
    unnamed.collectNow().await();
    String prefix = "__drl." + unnamed.nodeName();

    assertThat(codecs)
        .containsEntry(prefix + ".loop0", "drl.batch")
        .containsEntry(prefix + ".loop1", "drl.batch")
        .containsEntry(prefix + ".aggregator", "drl.batch");
  }

  @Test
  void deploymentIdentifiers() {
    ActorRef<Object> actor = system.spawn(Holder::new);
    system.collectNow().await();

    assertThat(((VertxInternal) vertx).deploymentManager().deployments())
        .map(it -> it.deployment().identifier())
        .contains(
            "java:io.drl.vertx.impl.runtime.AggregatorVerticle", "java:" + Holder.class.getName());
    actor.release();
  }

  private static List<String> threadsSince(Set<Thread> earlier) {
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> !earlier.contains(thread))
        .map(Thread::getName)
        .toList();
  }
}
