package io.drl.vertx;

import static io.drl.vertx.ScriptedActor.script;
import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.Future;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;

/** References whose sender, receiver and target share an event loop. */
class DeferredRefobsTest extends OneInstance {
  private static final SpawnOptions LOCAL = new SpawnOptions().setPlacement(Placement.LOCAL);

  private final List<Object> log = new CopyOnWriteArrayList<>();

  @Test
  void anActorIsAwakeWhileTheReferencesOfItsLastMessageAreListed() {
    ScriptedActor.Step toItself =
        me -> {
          List<ActorRef<Object>> many =
              Collections.nCopies(600, me.spawn(LOCAL, ScriptedActor::new));
          me.self().tell(new ScriptedActor.With(many, same -> log.add(same.stopCause() == null)));
          return Future.succeededFuture();
        };
    launch(parent -> parent.spawn(LOCAL, () -> ScriptedActor.starting(toItself)).release());

    untilLive(0);
    assertThat(log).containsExactly(true);
  }

  @Test
  void aDeadLetterReleasesThem() {
    ActorRef<Object> parent = system.spawn(ScriptedActor::new);
    parent.tell(
        script(
            me -> {
              ActorRef<Object> quitter = me.spawn(LOCAL, ScriptedActor::new);
              ActorRef<Object> carried = me.spawn(LOCAL, ScriptedActor::new);
              quitter.tell(script(ScriptedActor::stopSelf));
              quitter.tell(List.of(carried));
              carried.release();
            }));

    until(() -> system.statistics().getDeadLetters() == 1);
    untilLive(1);
    parent.release();
  }
}
