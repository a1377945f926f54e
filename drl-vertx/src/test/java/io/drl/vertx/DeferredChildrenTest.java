package io.drl.vertx;

import static io.drl.vertx.ScriptedActor.script;
import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A busy spawner's references to its children. No test here calls {@code collectNow()} before its
 * point is made, since that lists them.
 */
class DeferredChildrenTest extends OneInstance {
  private static final SpawnOptions LOCAL = new SpawnOptions().setPlacement(Placement.LOCAL);

  /** More than a loop keeps young, and than it lists or releases in one slice. */
  private static final int CHILDREN = 2_000;

  @Override
  DrlOptions options() {
    return new DrlOptions().setJvmCollectionBudget(0);
  }

  private static void spawnChildren(ScriptedActor me) {
    for (int i = 0; i < CHILDREN; i++) {
      me.kept.add(me.spawn(LOCAL, ScriptedActor::new));
    }
  }

  /** A spawner that stays awake until the promise completes. */
  private ActorRef<Object> busySpawner(SpawnOptions options, Promise<Void> busy) {
    ActorRef<Object> spawner = system.spawn(options, ScriptedActor::new);
    spawner.tell(
        script(
            me -> {
              me.hold(busy.future());
              spawnChildren(me);
            }));
    untilLive(1 + CHILDREN);
    return spawner;
  }

  private static void run(ActorRef<Object> actor, ScriptedActor.Script script) {
    actor.tell(script);
    await(actor.<String>ask(ScriptedActor.Ping::new));
  }

  private void collectJvmUntilLive(long count) {
    until(
        () -> {
          System.gc();
          return live() <= count;
        });
    assertThat(live()).isEqualTo(count);
  }

  @Test
  void forgottenChildrenStopWithNoSnapshotAndKeptOnesStay() {
    ActorRef<Object> spawner = busySpawner(LOCAL, Promise.promise());

    run(spawner, me -> me.kept.subList(0, CHILDREN / 2).clear());
    collectJvmUntilLive(1 + CHILDREN / 2);

    AtomicInteger reached = new AtomicInteger();
    ScriptedActor.Script count = child -> reached.incrementAndGet();
    run(
        spawner,
        me -> {
          for (int i = 0; i < me.kept.size(); i++) {
            me.ref(i).tell(count);
          }
        });
    until(() -> reached.get() == CHILDREN / 2);
    assertThat(system.statistics().getSnapshots()).isZero();
  }

  @Test
  void releaseStopsAChildAtOnce() {
    ActorRef<Object> spawner = busySpawner(LOCAL, Promise.promise());

    run(spawner, me -> me.ref(0).release());

    untilLive(CHILDREN);
  }

  @Test
  void aCopyOnAnotherLoopOutlivesTheSpawnersOwn() {
    ActorRef<Object> spawner = busySpawner(LOCAL, Promise.promise());
    Promise<ActorRef<Object>> shared = Promise.promise();

    run(
        spawner,
        me -> {
          shared.complete(me.ref(0).share());
          me.kept.clear();
        });
    collectJvmUntilLive(2);

    ActorRef<Object> child = await(shared.future());
    assertThat(await(child.<String>ask(ScriptedActor.Ping::new))).isEqualTo("pong");
    child.release();
    untilLive(1);
  }

  @Test
  void aCycleWithItsChildrenIsCollectedOnceTheSpawnerRests() {
    Promise<Void> busy = Promise.promise();
    ActorRef<Object> spawner = busySpawner(LOCAL, busy);
    run(
        spawner,
        me -> {
          for (int i = 0; i < CHILDREN; i++) {
            me.ref(i).tell(me.self());
          }
        });

    spawner.release();
    busy.complete();

    untilLive(0);
  }

  @Test
  void theyEndWithASpawnerThatStops() {
    ActorRef<Object> spawner = busySpawner(LOCAL, Promise.promise());
    List<?>[] stillReachable = new List<?>[1];

    spawner.tell(
        script(
            me -> {
              stillReachable[0] = me.kept;
              me.stopSelf();
            }));

    untilLive(0);
    assertThat(stillReachable[0]).hasSize(CHILDREN);
  }

  @Test
  void theyEndWithAnInstanceThatIsReplaced() {
    ActorRef<Object> spawner =
        busySpawner(new SpawnOptions().setOnFailure(FailurePolicy.RESTART), Promise.promise());
    List<?>[] stillReachable = new List<?>[1];

    spawner.tell(
        script(
            me -> {
              stillReachable[0] = me.kept;
              throw new IllegalStateException("restart");
            }));

    assertThat(takeError()).hasMessage("restart");
    untilLive(1);
    assertThat(stillReachable[0]).hasSize(CHILDREN);
    run(spawner, DeferredChildrenTest::spawnChildren);
    assertLiveAfterCollecting(1 + CHILDREN);
    spawner.release();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, CHILDREN})
  void whyAliveFindsTheSpawnerOfAnOldAndOfANewChild(int child) {
    ActorRef<Object> spawner = busySpawner(LOCAL, Promise.promise());
    Promise<KeepAlive> why = Promise.promise();

    run(
        spawner,
        me -> {
          me.kept.add(me.spawn(LOCAL, ScriptedActor::new));
          system.whyAlive(me.ref(child).address()).onComplete(why);
        });

    assertThat(await(why.future()).keeper()).isEqualTo(Keeper.HOLD);
  }

  @Test
  void aSpawnerThatHasStoppedIsNotRetained() {
    Promise<WeakReference<Object>> inContext = Promise.promise();
    Future<StopCause> stopped =
        launch(
            me -> {
              Object state = new Object();
              Vertx.currentContext().put("state", state);
              inContext.complete(new WeakReference<>(state));
              spawnChildren(me);
            });

    await(stopped);
    untilLive(0);

    WeakReference<Object> weak = await(inContext.future());
    until(
        () -> {
          System.gc();
          return weak.refersTo(null);
        });
  }
}
