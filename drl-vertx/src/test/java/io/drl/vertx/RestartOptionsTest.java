package io.drl.vertx;

import static io.drl.vertx.ScriptedActor.script;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.drl.vertx.ScriptedActor.Ping;
import io.drl.vertx.ScriptedActor.With;
import io.drl.vertx.impl.life.RestartLimit;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.ThreadingModel;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** How long restarts wait, how many there may be, and what a replaced instance can still do. */
class RestartOptionsTest extends OneInstance {
  private static final ScriptedActor.Script FAIL =
      me -> {
        throw new IOException("down");
      };

  private static SpawnOptions restarting(ThreadingModel model) {
    return on(model).setOnFailure(FailurePolicy.RESTART);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 2, 25})
  void anActorRestartsAsOftenAsItsOptionsSay(int most) {
    ActorRef<Object> actor =
        system.spawn(
            new SpawnOptions(
                JsonObject.of(
                    "onFailure",
                    "restart",
                    "maxRestarts",
                    most,
                    "restartBackoff",
                    "1",
                    "maxRestartBackoff",
                    2)),
            ScriptedActor::new);
    for (int i = 0; i <= most; i++) {
      actor.tell(FAIL);
    }
    assertThat(await(actor.stopped())).isEqualTo(StopCause.FAILED);
    assertThat(system.statistics().getRestarts()).isEqualTo(most);
    assertThat(errors).hasSize(most + 1);
    errors.clear();
  }

  @Test
  void longBackOffsGrowAndStillReachTheLimit() {
    RestartLimit limit = new RestartLimit(5_000, 45_000, 7);
    List<Long> waits = new ArrayList<>();
    for (long now = 0; waits.size() < 100 && limit.allows(now); now += limit.backoff()) {
      waits.add(limit.backoff() / 1_000);
    }
    assertThat(waits).containsExactly(5L, 10L, 20L, 40L, 45L, 45L, 45L);
  }

  @Test
  void theOptionsSurviveJsonAndBadOnesAreRefused() {
    SpawnOptions options =
        new SpawnOptions().setRestartBackoff(7).setMaxRestartBackoff(8).setMaxRestarts(9);
    assertThat(new SpawnOptions(new SpawnOptions(options).toJson()))
        .isEqualTo(options)
        .isNotEqualTo(new SpawnOptions());
    assertThatThrownBy(() -> options.setMaxRestarts(-1)).hasMessageContaining("maxRestarts");
    assertThatThrownBy(() -> new SpawnOptions(JsonObject.of("restartBackoff", "1s")))
        .hasMessageContaining("restartBackoff");
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void callbacksOfAReplacedInstanceDoNotReachItsSuccessor(ThreadingModel model) {
    system.registerKeyedType(
        "t", new KeyOptions().setSpawnOptions(restarting(model)), key -> new ScriptedActor());
    ActorRef<Object> silent = system.spawn(ScriptedActor::new);
    for (ActorRef<Object> actor :
        List.of(system.spawn(restarting(model), ScriptedActor::new), system.keyRef("t", "k"))) {
      long before = system.statistics().getDeadLetters();
      Promise<Void> slow = Promise.promise();
      actor.tell(
          script(
              me -> {
                silent
                    .ask(replyTo -> replyTo, 0)
                    .onFailure(restarted -> me.self().tell("from an ask"));
                me.hold(slow.future())
                    .onSuccess(
                        late -> {
                          me.self().ask(replyTo -> "asked");
                          me.self().tell("from a future");
                        });
              }));
      actor.tell(FAIL);
      await(actor.ask(Ping::new));
      slow.complete();

      until(() -> system.statistics().getDeadLetters() == before + 2);
      assertThat(
              await(
                  actor.<Integer>ask(
                      replyTo -> new With(replyTo, me -> me.ref(0).tell(me.kept.size())))))
          .isOne();
      assertThat(takeError()).hasMessage("down");
    }
  }

  @Test
  void closingDoesNotWaitForALongBackOff() {
    reopen(new DrlOptions().setStopTimeout(3_600_000));
    ActorRef<Object> actor =
        system.spawn(
            restarting(ThreadingModel.EVENT_LOOP).setRestartBackoff(3_600_000), ScriptedActor::new);
    actor.tell(FAIL);
    Future<String> waiting = actor.ask(Ping::new, 0);
    assertThat(takeError()).hasMessage("down");

    await(system.close());

    assertThat(((NoReplyException) failureOf(waiting)).isUndelivered()).isTrue();
  }
}
