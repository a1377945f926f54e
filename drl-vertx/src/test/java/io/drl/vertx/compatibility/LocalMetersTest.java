package io.drl.vertx.compatibility;

import static io.drl.vertx.compatibility.ReleasedNames.until;
import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.ActorVerticle;
import io.drl.vertx.DrlOptions;
import io.drl.vertx.FailurePolicy;
import io.drl.vertx.SpawnOptions;
import io.drl.vertx.micrometer.DrlMetrics;
import io.micrometer.core.instrument.FunctionTimer;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tag;
import io.micrometer.core.instrument.search.RequiredSearch;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.json.JsonObject;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The meters and statistics that release 0.2.0 added, each with a number that is not zero. */
@Timeout(120)
class LocalMetersTest {
  private final Vertx vertx = Vertx.vertx(new VertxOptions().setEventLoopPoolSize(2));
  private final ActorSystem system =
      ActorSystem.create(
          vertx, new DrlOptions().setJvmCollectionBudget(100).setMaxJvmCollectionInterval(100));
  private final MeterRegistry registry = new SimpleMeterRegistry();

  private static final class Failing extends ActorVerticle<String> {
    @Override
    protected void receive(String message) {
      throw new IllegalStateException(message);
    }
  }

  @BeforeEach
  void bind() {
    new DrlMetrics(system, Tag.of("app", "shop")).bindTo(registry);
  }

  @AfterEach
  void close() {
    vertx.close().await();
  }

  @Test
  void restarts() {
    vertx.exceptionHandler(expected -> {});
    ActorRef<String> actor =
        system.spawn(new SpawnOptions().setOnFailure(FailurePolicy.RESTART), Failing::new);
    actor.tell("one");
    actor.tell("two");
    until(() -> system.statistics().getRestarts() == 2);

    assertThat(statistics().getLong("restarts")).isEqualTo(2);
    assertThat(meter("drl.restarts").functionCounter().count()).isEqualTo(2);
    actor.release();
  }

  @Test
  void keys() {
    system.registerActorType("cart", (String key) -> new Holder());
    ActorRef<Object> unkeyed = system.spawn(Holder::new);
    ActorRef<Object> keyed = system.getOrSpawn("cart", "ada").await();

    assertThat(statistics().getLong("keys")).isEqualTo(1);
    assertThat(meter("drl.keys").gauge().value()).isEqualTo(1);
    keyed.release();
    unkeyed.release();
  }

  @Test
  void forgottenReferences() {
    system.spawn(Holder::new);
    until(() -> system.statistics().getForgottenReferences() == 1);

    assertThat(statistics().getLong("forgottenReferences")).isEqualTo(1);
    assertThat(meter("drl.references.forgotten").functionCounter().count()).isEqualTo(1);
  }

  @Test
  void jvmCollections() {
    ActorRef<Object> forgettable = system.spawn(Holder::new);
    until(() -> system.statistics().getJvmCollectionTime() > 0);
    forgettable.release();
    system.close().await(); // so that the numbers stand still
    JsonObject json = statistics();
    FunctionTimer timer = meter("drl.jvm.collections").functionTimer();

    assertThat(json.getLong("jvmCollections")).isPositive().isEqualTo(Math.round(timer.count()));
    assertThat(json.getLong("jvmCollectionTime"))
        .isPositive()
        .isEqualTo(Math.round(timer.totalTime(TimeUnit.MILLISECONDS)));
  }

  private JsonObject statistics() {
    return system.statistics().toJson();
  }

  private RequiredSearch meter(String name) {
    return registry.get(name).tag("app", "shop");
  }
}
