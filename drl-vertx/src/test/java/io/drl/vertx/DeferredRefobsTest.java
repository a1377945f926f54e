package io.drl.vertx;

import static io.drl.vertx.ScriptedActor.script;
import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.Promise;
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
    Promise<Void> released = Promise.promise();
    ActorRef<Object> actor = system.spawn(ScriptedActor::new);
    actor.tell(
        script(
            me ->
                me.hold(released.future())
                    .onSuccess(
                        alone -> {
                          List<ActorRef<Object>> many =
                              Collections.nCopies(600, me.spawn(LOCAL, ScriptedActor::new));
                          me.self()
                              .tell(
                                  new ScriptedActor.With(
                                      many, same -> log.add(same.stopCause() == null)));
                        })));
    actor.release();
    await(system.collectNow());
    vertx.runOnContext(go -> released.complete());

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
