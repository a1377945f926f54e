package io.drl.vertx;

import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.ScriptedActor.Step;
import io.drl.vertx.impl.system.SelfKeptLooks;
import io.drl.vertx.rxjava3.RxActorVerticle;
import io.reactivex.rxjava3.core.Completable;
import io.reactivex.rxjava3.core.Flowable;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.net.NetServer;
import io.vertx.rxjava3.RxHelper;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Actors that only their own periodic timers, consumers or clients keep are warned of. */
@Tag("slow")
class SelfKeptTest extends OneInstance {
  private static final long HOUR = 3_600_000;
  private static final String KEPT = "are kept only by their own";

  private final Warnings warnings = new Warnings();
  private final AtomicInteger opened = new AtomicInteger();
  private final List<ActorRef<Object>> held = new ArrayList<>();
  private int made;

  private final class Device extends Errand {
    Device(Object acquaintance) {
      kept = acquaintance;
      onStart = me -> tick(vertx);
    }
  }

  private static final class Session extends ScriptedActor {
    Session(Step start) {
      onStart = start;
    }
  }

  private final class RxDevice extends RxActorVerticle<Object> {
    @Override
    protected Completable rxStart() {
      Flowable.interval(50, TimeUnit.MILLISECONDS, RxHelper.scheduler(context)).subscribe();
      opened.incrementAndGet();
      return Completable.complete();
    }

    @Override
    protected void receive(Object message) {}
  }

  @Override
  DrlOptions options() {
    return new DrlOptions().setKeyLinger(0);
  }

  @AfterEach
  void restoreLog() {
    warnings.close();
  }

  private Future<?> tick(Vertx on) {
    on.setPeriodic(HOUR, id -> {});
    return opened();
  }

  private Future<?> opened() {
    opened.incrementAndGet();
    return Future.succeededFuture();
  }

  private ActorRef<Object> device() {
    return system.spawn(SPREAD, () -> new Device(""));
  }

  private ActorRef<Object> session(ScriptedActor.Step start) {
    return system.spawn(SPREAD, () -> new Session(start));
  }

  private List<String> warned() {
    return warnings.containing(KEPT);
  }

  private Map<String, Long> looks() {
    return SelfKeptLooks.of(system);
  }

  /** Waits until each class has had so many, or a warning. The first may have begun before now. */
  private void awaitLooks(int count) {
    until(() -> !looks().isEmpty() || !warned().isEmpty());
    looks()
        .forEach(
            (type, before) ->
                until(() -> looks().getOrDefault(type, Long.MAX_VALUE) >= before + count));
  }

  private void make(int count, IntConsumer maker) {
    for (int i = 0; i < count; i++) {
      maker.accept(made++);
    }
    until(() -> opened.get() >= made);
  }

  /** Makes 100 actors, and 200 more once their level is known. */
  private void grow(IntConsumer maker) {
    make(100, maker);
    awaitLooks(2);
    make(200, maker);
  }

  private String theWarning() {
    until(() -> !warned().isEmpty());
    assertThat(warned()).hasSize(1);
    return warned().get(0);
  }

  private void assertNoWarning() {
    awaitLooks(2);
    assertThat(warned()).isEmpty();
  }

  // ---- Warned of

  @Test
  void growingActorsWithPeriodicTimersAreWarnedOfOnce() {
    grow(i -> device().release());
    assertThat(theWarning())
        .containsPattern("At least [123]\\d\\d actors of")
        .contains(Device.class.getName(), "own periodic timers,", "cancel the timer", "one root")
        .doesNotContain("daemon");
    make(200, i -> device().release());
    assertThat(looks()).isEmpty();
    assertThat(warned()).hasSize(1);
  }

  @Test
  void soAreActorVerticlesWithConsumersAndClients() {
    grow(
        i ->
            session(
                    me -> {
                      vertx.eventBus().consumer("news", message -> {});
                      me.kept.add(vertx.createNetClient());
                      return opened();
                    })
                .release());
    assertThat(theWarning())
        .contains("event-bus consumers and clients", "unregister the consumer")
        .contains("close the client", "daemon(...)");
  }

  @Test
  void soAreRxActorsWithIntervals() {
    grow(i -> system.spawn(RxDevice::new).release());
    assertThat(theWarning()).contains(RxDevice.class.getName(), "periodic timers");
  }

  @Test
  void forgottenActorsAreWarnedOfThoughTheJvmFindsThemInOneBatch() {
    grow(i -> held.add(device()));
    assertNoWarning();
    held.clear();
    await(system.collectNow());
    assertThat(theWarning()).contains(Device.class.getName());
  }

  @Test
  void aLevelPoolIsWarnedOfAsItsClientsLeave() {
    make(400, i -> held.add(device()));
    awaitLooks(2);
    held.subList(0, 150).forEach(ActorRef::release);
    awaitLooks(3);
    assertThat(warned()).isEmpty();
    held.subList(150, 300).forEach(ActorRef::release);
    theWarning();
  }

  @Test
  void soIsOneWhoseMembersCloseTheirServers() {
    List<NetServer> servers = new CopyOnWriteArrayList<>();
    make(
        300,
        i ->
            session(
                    me ->
                        vertx
                            .createNetServer()
                            .connectHandler(socket -> {})
                            .listen(-1, "127.0.0.1")
                            .map(servers::add)
                            .compose(added -> tick(vertx)))
                .release());
    servers.subList(0, 120).forEach(server -> await(server.close()));
    awaitLooks(3);
    assertThat(warned()).isEmpty();
    servers.subList(120, 300).forEach(server -> await(server.close()));
    theWarning();
  }

  @Test
  void keyedActorsAndSessionsThatReferToEachOtherAreWarnedOf() {
    system.registerActorType("device", (String key) -> new Device(key));
    grow(
        i -> {
          ActorRef<Object> device = await(system.getOrSpawn("device", "d" + i));
          ActorRef<Object> session =
              session(
                  me -> {
                    vertx.setPeriodic(HOUR, id -> {});
                    return Future.succeededFuture();
                  });
          session.tell(device);
          device.tell(session);
          device.release();
          session.release();
        });
    until(() -> warned().size() == 2);
    assertThat(String.join("", warned())).contains(Device.class.getName(), Session.class.getName());
  }

  @Test
  void idleChildrenThatPointBackAreNoKeepers() {
    grow(
        i ->
            session(
                    me -> {
                      me.kept.add(me.spawn(ScriptedActor::holding, (Object) me.self()));
                      return tick(vertx);
                    })
                .release());
    assertThat(theWarning()).contains(Session.class.getName());
  }

  @Test
  void workThatALookHappensToSeeOnlyPutsTheWarningOff() {
    Promise<Void> work = Promise.promise();
    grow(
        i ->
            session(
                    me -> {
                      me.hold(work.future());
                      return tick(vertx);
                    })
                .release());
    assertNoWarning();
    work.complete();
    theWarning();
  }

  @Test
  void aSampleFindsThemAmongManyThatAreKept() {
    make(2_000, i -> held.add(device()));
    make(300, i -> device().release());
    awaitLooks(3);
    make(2_000, i -> device().release());
    theWarning();
  }

  // ---- Not warned of

  @Test
  void fewerThanAHundredAreNotLookedAt() {
    make(99, i -> session(me -> tick(vertx).compose(first -> tick(vertx))).release());
    until(() -> opened.get() == 2 * 99);
    assertThat(looks()).isEmpty();
  }

  @Test
  void norAreRootsOneShotTimersAndDaemons() {
    make(100, i -> await(vertx.deployVerticle(new Device(""))));
    make(
        100,
        i ->
            held.add(
                session(
                    me -> {
                      vertx.setTimer(HOUR, id -> {});
                      return me.daemon(() -> tick(vertx));
                    })));
    assertThat(looks()).isEmpty();
  }

  @Test
  void theLooksEndWithTheActorsAndBeginAgainWithOthers() {
    make(100, i -> held.add(device()));
    awaitLooks(1);
    held.forEach(actor -> actor.tell(Errand.script(Errand::stopSelf)));
    until(() -> looks().isEmpty());
    grow(i -> device().release());
    theWarning();
  }

  @Test
  void namedActorsAreKept() {
    grow(
        i -> {
          ActorRef<Object> device = device();
          await(system.register("d" + i, device));
          device.release();
        });
    assertNoWarning();
  }

  @Test
  void aKeyWithinItsLingerIsAKeeper() {
    reopen(new DrlOptions().setKeyLinger(HOUR));
    system.registerActorType("device", (String key) -> new Device(key));
    grow(i -> await(system.getOrSpawn("device", "d" + i)).release());
    assertNoWarning();
  }

  @Test
  void soIsAReferenceFromAKeyThatHasLingered() {
    system.registerActorType("device", (String key) -> new Device(key));
    grow(i -> held.add(await(system.getOrSpawn("device", "d" + i))));
    assertNoWarning();
  }

  @Test
  void soIsAReferenceThatItsTargetHasNotHeardOf() {
    ActorRef<Object> keeper = system.spawn(SPREAD, ScriptedActor::new);
    held.add(keeper);
    grow(
        i -> {
          ActorRef<Object> sender =
              session(
                  me -> {
                    me.kept.add(me.spawn(SPREAD, () -> new Device("")));
                    vertx.setPeriodic(HOUR, id -> {});
                    return Future.succeededFuture();
                  });
          sender.tell(new ScriptedActor.With(keeper, me -> me.ref(1).tell(me.ref(0))));
          sender.release();
        });
    awaitLooks(3);
    assertThat(theWarning()).contains(Session.class.getName());
  }

  @Test
  void aFewSupervisorsWithConsumersAreKeepers() {
    supervise(20, ScriptedActor::new);
  }

  @Test
  void soIsASupervisorOfItsChildrensOwnClass() {
    supervise(1, () -> new Session(me -> Future.succeededFuture()));
  }

  private void supervise(int supervisors, Supplier<ActorVerticle<Object>> factory) {
    List<ScriptedActor> started = new CopyOnWriteArrayList<>();
    for (int i = 0; i < supervisors; i++) {
      ActorRef<Object> supervisor = system.spawn(factory);
      supervisor.tell(
          ScriptedActor.script(
              me -> {
                vertx
                    .eventBus()
                    .consumer(
                        "hire",
                        hire -> me.kept.add(me.spawn(() -> new Session(child -> tick(vertx)))));
                started.add(me);
              }));
      supervisor.release();
    }
    until(() -> started.size() == supervisors);
    grow(i -> vertx.eventBus().send("hire", ""));
    make(700, i -> vertx.eventBus().send("hire", ""));
    assertNoWarning();
  }

  @Test
  void aPoolThatStaysAboutLevelIsNotWarnedOf() {
    make(300, i -> device().release());
    awaitLooks(2);
    make(30, i -> device().release());
    assertNoWarning();
  }

  @Test
  void norIsOneThatIsLetGoAllAtOnce() {
    make(300, i -> held.add(device()));
    awaitLooks(2);
    held.forEach(ActorRef::release);
    assertNoWarning();
  }
}
