package io.drl.vertx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.vertx.core.Future;
import io.vertx.core.Promise;
import org.junit.jupiter.api.Test;

/** Register and lookup on one instance. */
class NamesTest extends OneInstance {

  @Test
  void aNameKeepsItsActorUntilItIsUnregistered() {
    ActorRef<Object> actor = system.spawn(ScriptedActor::new);
    await(system.register("a", actor));
    actor.release();
    assertLiveAfterCollecting(1);
    ActorRef<Object> found = await(system.lookup("a"));
    assertThat(found).isEqualTo(actor);
    assertThat(await(found.ask(ScriptedActor.Ping::new))).isEqualTo("pong");
    found.release();

    await(system.unregister("a"));

    untilLive(0);
  }

  @Test
  void anUnknownOrTakenNameFailsAndKeepsNothing() {
    ActorRef<Object> first = system.spawn(ScriptedActor::new);
    ActorRef<Object> second = system.spawn(ScriptedActor::new);
    await(system.register("a", first));

    assertThat(failureOf(system.register("a", second))).hasMessageContainingAll("'a'", "taken");
    assertThat(failureOf(system.lookup("b"))).hasMessageContaining("'b'");
    assertThat(failureOf(system.unregister("b"))).hasMessageContaining("'b'");
    assertThatThrownBy(() -> system.lookup(" ")).hasMessageContaining("blank");

    second.release();
    untilLive(1);
  }

  @Test
  void insideAnActorTheCallsHoldAndTheReferenceIsTheActors() {
    Promise<String> answer = Promise.promise();
    Promise<ActorRef<Object>> leaked = Promise.promise();
    await(
        launch(
            me ->
                system
                    .register("child", system.spawn(ScriptedActor::new))
                    .compose(registered -> system.lookup("child"))
                    .onSuccess(leaked::complete)
                    .compose(child -> system.unregister("child").map(child))
                    .compose(child -> child.ask(ScriptedActor.Ping::new))
                    .onComplete(answer)));

    assertThat(await(answer.future())).isEqualTo("pong");
    untilLive(0);
    assertThatThrownBy(() -> leaked.future().result().tell("x")).hasMessageContaining("belongs to");
  }

  @Test
  void theNameOfAStoppedActorIsFreeAgain() {
    for (int round = 0; round < 200; round++) {
      ActorRef<Object> actor = system.spawn(SPREAD, ScriptedActor::new);
      await(system.register("a", actor));
      Future<StopCause> stopped = actor.stopped();
      actor.tell(ScriptedActor.script(me -> me.stopSelf()));
      await(stopped);
    }
    assertThat(failureOf(system.lookup("a"))).hasMessageContaining("'a'");
  }
}
