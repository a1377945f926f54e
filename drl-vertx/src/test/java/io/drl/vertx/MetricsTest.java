package io.drl.vertx;

import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.micrometer.DrlMetrics;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tag;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The numbers as Micrometer and the Flight Recorder get them. */
class MetricsTest extends OneInstance {

  static final class Late extends ScriptedActor {}

  @Test
  void metersFollowTheSystemAndGoWithTheBinder() {
    MeterRegistry registry = new SimpleMeterRegistry();
    ActorRef<Object> early = system.spawn(ScriptedActor::new);
    try (DrlMetrics metrics = new DrlMetrics(system, Tag.of("app", "shop"))) {
      metrics.bindTo(registry);
      ActorRef<Object> late = system.spawn(Late::new);
      assertThat(liveIn(registry, ScriptedActor.class)).isEqualTo(1);
      assertThat(liveIn(registry, Late.class)).isEqualTo(1);

      collectACycle();
      makeADeadLetter(early);

      assertThat(liveIn(registry, ScriptedActor.class)).isZero();
      assertThat(count(registry, "drl.actors.spawned")).isEqualTo(4);
      assertThat(count(registry, "drl.actors.stopped", "cause", "COLLECTED")).isEqualTo(2);
      assertThat(count(registry, "drl.actors.stopped", "cause", "STOPPED")).isEqualTo(1);
      assertThat(count(registry, "drl.dead.letters", "app", "shop")).isEqualTo(1);
      assertThat(count(registry, "drl.detection.work")).isPositive();
      assertThat(registry.get("drl.detection.delay").functionTimer().count()).isEqualTo(2);
      late.release();
    }
    assertThat(registry.getMeters()).isEmpty();
  }

  @Test
  void restartsAndKeysHaveMetersAndJsonKeys() {
    MeterRegistry registry = new SimpleMeterRegistry();
    try (DrlMetrics metrics = new DrlMetrics(system)) {
      metrics.bindTo(registry);
      system.registerActorType(
          "cart",
          new SpawnOptions().setOnFailure(FailurePolicy.RESTART),
          key -> new ScriptedActor());
      ActorRef<Object> cart = await(system.getOrSpawn("cart", "ann"));
      await(system.getOrSpawn("cart", "bob")).release();
      cart.tell(
          ScriptedActor.script(
              me -> {
                throw new ArithmeticException();
              }));
      await(cart.ask(ScriptedActor.Ping::new));

      assertThat(takeError()).isInstanceOf(ArithmeticException.class);
      assertThat(count(registry, "drl.restarts")).isEqualTo(1);
      assertThat(registry.get("drl.keys").gauge().value()).isEqualTo(2);
      assertThat(system.statistics().toJson().getLong("restarts")).isEqualTo(1);
      assertThat(system.statistics().toJson().getLong("keys")).isEqualTo(2);

      cart.tell(ScriptedActor.script(ScriptedActor::stopSelf));
      until(() -> registry.get("drl.keys").gauge().value() == 1);
    }
  }

  @Test
  void aRecordingGetsEachKindOfEvent(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("actors.jfr");
    String address;
    try (Recording recording = new Recording()) {
      recording.enable("io.drl.vertx.ActorSpawned");
      recording.enable("io.drl.vertx.ActorStopped");
      recording.enable("io.drl.vertx.Detection").withoutThreshold();
      recording.enable("io.drl.vertx.Statistics").with("period", "endChunk");
      recording.start();
      ActorRef<Object> actor = system.spawn(Late::new);
      address = actor.address();
      collectACycle();
      makeADeadLetter(actor);
      recording.stop();
      recording.dump(file);
    }
    List<RecordedEvent> events = RecordingFile.readAllEvents(file);

    assertThat(named(events, "ActorSpawned")).hasSize(3);
    assertThat(named(events, "ActorStopped"))
        .map(event -> event.getString("cause"))
        .containsExactlyInAnyOrder("COLLECTED", "COLLECTED", "STOPPED");
    assertThat(named(events, "DeadLetter"))
        .map(event -> event.getString("target"))
        .containsExactly(address);
    assertThat(
            named(events, "Detection").stream().mapToInt(event -> event.getInt("verdicts")).sum())
        .isEqualTo(2);
    assertThat(named(events, "Statistics"))
        .filteredOn(event -> event.getString("node").equals(system.nodeName()))
        .map(event -> event.getLong("collected"))
        .endsWith(2L);
  }

  private void collectACycle() {
    long before = live();
    ActorRef<Object> one = system.spawn(ScriptedActor::new);
    ActorRef<Object> two = system.spawn(ScriptedActor::holding, one);
    one.tell(two);
    one.release();
    two.release();
    untilLive(before);
  }

  private void makeADeadLetter(ActorRef<Object> actor) {
    var stopped = actor.stopped();
    actor.tell(ScriptedActor.script(ScriptedActor::stopSelf));
    await(stopped);
    actor.tell("too late");
    until(() -> system.statistics().getDeadLetters() == 1);
  }

  private static double liveIn(MeterRegistry registry, Class<?> type) {
    return registry.get("drl.actors.live").tag("type", type.getName()).gauge().value();
  }

  private static double count(MeterRegistry registry, String name, String... tags) {
    return registry.get(name).tags(tags).functionCounter().count();
  }

  private static List<RecordedEvent> named(List<RecordedEvent> events, String name) {
    return events.stream()
        .filter(event -> event.getEventType().getName().equals("io.drl.vertx." + name))
        .toList();
  }
}
