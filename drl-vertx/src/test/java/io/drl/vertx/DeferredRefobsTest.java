package io.drl.vertx;

import static io.drl.vertx.ScriptedActor.script;
import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** References whose sender, receiver and target share an event loop. */
class DeferredRefobsTest extends OneInstance {
  private static final SpawnOptions LOCAL = new SpawnOptions().setPlacement(Placement.LOCAL);

  private static final int MANY = 4_000;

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

  /** Queues a reference to each of many actors for one keeper, and then a script. */
  private ActorRef<Object> keeperOfALongQueue(ScriptedActor.Script last) {
    Promise<ActorRef<Object>> keeper = Promise.promise();
    launch(
        me -> {
          ActorRef<Object> receiver = me.spawn(LOCAL, ScriptedActor::new);
          for (int i = 0; i < MANY; i++) {
            ActorRef<Object> child = me.spawn(LOCAL, ScriptedActor::new);
            receiver.tell(child);
            child.release();
            receiver.tell(new ScriptedActor.With(receiver, DeferredRefobsTest::releaseLast));
          }
          receiver.tell(last);
          keeper.complete(receiver.share());
        });
    return await(keeper.future());
  }

  private static void releaseLast(ScriptedActor me) {
    ((ActorRef<?>) me.kept.remove(me.kept.size() - 1)).release();
  }

  @Test
  void thoseFromALongQueueKeepTheirTargetsUntilTheyAreForgotten() {
    ActorRef<Object> keeper = keeperOfALongQueue(me -> me.kept.subList(0, MANY / 2).clear());

    untilLive(1 + MANY / 2);
    keeper.tell(script(me -> IntStream.range(0, MANY / 2).forEach(i -> me.ref(i).tell("hello"))));
    keeper.tell(script(me -> me.kept.clear()));
    untilLive(1);
    assertThat(system.statistics().getDeadLetters()).isZero();
    keeper.release();
  }

  @Test
  void thoseFromALongQueueEndWithTheirOwner() {
    keeperOfALongQueue(ScriptedActor::stopSelf);

    untilLive(0);
  }
}
