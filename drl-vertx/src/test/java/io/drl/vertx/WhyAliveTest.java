package io.drl.vertx;

import static io.drl.vertx.ScriptedActor.script;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.ThreadingModel;
import io.vertx.core.json.JsonObject;
import java.lang.ref.Reference;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Random;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The answers of {@code whyAlive} on one instance. */
class WhyAliveTest extends OneInstance {

  static final class Cache extends ScriptedActor {}

  static final class Session extends ScriptedActor {}

  record Pin(Keeper keeper, String detail, ScriptedActor.Script script) {}

  @Override
  DrlOptions options() {
    return new DrlOptions().setDebug(true);
  }

  static Stream<Pin> pins() {
    return Stream.of(
        new Pin(Keeper.TIMER, "timer", me -> me.vertx.setPeriodic(3_600_000, id -> {})),
        new Pin(Keeper.CONSUMER, "'news'", me -> me.vertx.eventBus().consumer("news", any -> {})),
        new Pin(Keeper.REQUEST, "request", me -> me.vertx.eventBus().request("silent", "hello")),
        new Pin(Keeper.HOLD, "future", me -> me.hold(Promise.promise().future())),
        new Pin(Keeper.RESOURCE, "HttpClient", me -> me.kept.add(me.vertx.createHttpClient())),
        new Pin(
            Keeper.RESOURCE,
            "a server",
            me ->
                me.hold(
                    me.vertx.createNetServer().connectHandler(any -> {}).listen(0, "127.0.0.1"))),
        new Pin(Keeper.ASK, "ask", me -> me.self().ask(List::of, 0)));
  }

  @ParameterizedTest
  @MethodSource("pins")
  void namesWhatKeepsAnOwnerAwake(Pin pin) {
    vertx.eventBus().consumer("silent", never -> {});
    ActorRef<Object> target = system.spawn(SPREAD, ScriptedActor::new);
    ActorRef<Object> owner = system.spawn(SPREAD, ScriptedActor::holding, target);
    owner.tell(pin.script);
    owner.release();
    target.release();

    KeepAlive why = settled(target.address(), pin.keeper);

    assertThat(why.detail()).contains(pin.detail);
    assertThat(addresses(why)).containsExactly(owner.address(), target.address());
    if (pin.keeper == Keeper.HOLD || pin.keeper == Keeper.ASK) {
      assertThat(why.origin().lines().findFirst().orElseThrow()).contains("WhyAliveTest");
    }
  }

  @Test
  void anOutsideReferenceIsTracedToTheLineThatMadeIt() {
    ActorRef<Object> actor = system.spawn(ScriptedActor::new);

    KeepAlive why = settled(actor.address(), Keeper.OUTSIDE_REFERENCE);

    assertThat(why.path())
        .containsExactly(
            new KeepAlive.Step(actor.address(), ScriptedActor.class.getName(), system.nodeName()));
    assertThat(why.origin().lines().findFirst().orElseThrow())
        .contains("anOutsideReferenceIsTracedToTheLineThatMadeIt");
    assertThat(why.toString()).contains("OUTSIDE_REFERENCE", actor.address(), "WhyAliveTest.java");
    assertThat(new KeepAlive(new JsonObject(why.toJson().encode()))).hasToString(why.toString());
    Reference.reachabilityFence(actor);
  }

  @Test
  void originsAreRecordedOnlyUnderDebug() {
    reopen(new DrlOptions());
    ActorRef<Object> actor = system.spawn(ScriptedActor::new);
    assertThat(settled(actor.address(), Keeper.OUTSIDE_REFERENCE).origin()).isNull();
    Reference.reachabilityFence(actor);
  }

  @Test
  void aNameKeepsAnActorUntilItIsUnregistered() {
    ActorRef<Object> actor = system.spawn(SPREAD, ScriptedActor::new);
    Future<StopCause> stopped = actor.stopped();
    await(system.register("billing", actor));
    actor.release();

    assertThat(settled(actor.address(), Keeper.NAME).detail()).contains("'billing'");

    await(system.unregister("billing"));
    assertThat(await(stopped)).isEqualTo(StopCause.COLLECTED);
    assertThat(await(system.whyAlive(actor.address())).keeper()).isEqualTo(Keeper.STOPPED);
  }

  @Test
  void countsShowWhichActorsPileUpAndThePathShowsWhy() {
    ScriptedActor.Step leak =
        root -> {
          ActorRef<Object> cache = root.spawn(Cache::new);
          root.kept.add(cache);
          for (int i = 0; i < 5_000; i++) {
            ActorRef<Object> session = root.spawn(Session::new);
            cache.tell(session);
            session.release();
          }
          return Future.succeededFuture();
        };
    await(vertx.deployVerticle(ScriptedActor.starting(leak)));
    await(system.collectNow());

    Map<String, Long> counts = system.statistics().getLiveByType();
    assertThat(counts).containsEntry(Session.class.getName(), 5_000L);
    for (String name : List.of("Session", "WhyAliveTest.Session", Session.class.getName())) {
      KeepAlive why = await(system.whyAlive(name));
      assertThat(why.keeper()).isEqualTo(Keeper.ROOT);
      assertThat(why.path())
          .extracting(KeepAlive.Step::type)
          .containsExactly(
              ScriptedActor.class.getName(), Cache.class.getName(), Session.class.getName());
    }
    assertThat(await(system.liveActors("Session", 7))).hasSize(7).doesNotHaveDuplicates();
    assertThat(await(system.liveActors("ession", 7))).isEmpty();
  }

  @Test
  void findsAnOwnerThatOnlyTheMakerOfItsReferenceKnows() {
    // The target lists only its parent, which it keeps in turn. The parent alone knows the keeper.
    Promise<String> target = Promise.promise();
    Promise<String> keeper = Promise.promise();
    launch(
        parent -> {
          ActorRef<Object> child = parent.spawn(ScriptedActor::holding, parent.self());
          parent.kept.add(child);
          ActorRef<Object> timed = parent.spawn(ScriptedActor::holding, child);
          timed.tell(script(me -> me.vertx.setTimer(3_600_000, id -> {})));
          timed.release();
          target.complete(child.address());
          keeper.complete(timed.address());
        });

    KeepAlive why = settled(await(target.future()), Keeper.TIMER);

    assertThat(addresses(why)).containsExactly(await(keeper.future()), await(target.future()));
  }

  @Test
  void aCycleThatAwaitsItsSnapshotsIsKeptByNothing() {
    reopen(new DrlOptions().setSnapshotDelay(3_600_000));
    ActorRef<Object> one = system.spawn(SPREAD, ScriptedActor::new);
    ActorRef<Object> two = system.spawn(SPREAD, ScriptedActor::holding, one);
    one.tell(two);
    one.release();
    two.release();

    assertThat(addresses(settled(one.address(), Keeper.NOTHING))).containsExactly(one.address());
    await(system.graph(10));

    assertThat(system.statistics().getSnapshots()).isZero();
    assertLiveAfterCollecting(0);
  }

  @Test
  void anActorThatMessagesItselfIsKeptByTheMessage() {
    ActorRef<Object> actor = system.spawn(ScriptedActor::new);
    actor.tell(
        new ScriptedActor.Script() {
          @Override
          public void run(ScriptedActor me) {
            me.self().tell(this);
          }
        });
    actor.release();

    assertThat(settled(actor.address(), Keeper.MESSAGE).detail()).contains("A message to it");
  }

  @Test
  void tellsStartingBusyAndStoppingApart() {
    Promise<Void> gate = Promise.promise();
    CountDownLatch latch = new CountDownLatch(1);
    ActorRef<Object> starting = system.spawn(() -> ScriptedActor.starting(me -> gate.future()));
    ActorRef<Object> stopping = system.spawn(() -> ScriptedActor.stopping(me -> gate.future()));
    ActorRef<Object> busy =
        system.spawn(
            new SpawnOptions().setThreadingModel(ThreadingModel.WORKER), ScriptedActor::new);
    busy.tell(script(me -> latch.await()));
    List.of(starting, stopping, busy).forEach(ActorRef::release);
    try {
      settled(starting.address(), Keeper.STARTING);
      settled(stopping.address(), Keeper.STOPPING);
      settled(busy.address(), Keeper.BUSY);
    } finally {
      gate.complete();
      latch.countDown();
    }
    untilLive(0);
  }

  @Test
  void aLongPathKeepsItsEnds() {
    reopen(new DrlOptions());
    int length = 30_000; // more than a search keeps views of
    ActorRef<Object> head = system.spawn(ScriptedActor::new);
    String tail = head.address();
    for (int i = 1; i < length; i++) {
      ActorRef<Object> next = system.spawn(ScriptedActor::holding, head);
      head.release();
      head = next;
    }

    KeepAlive why = settled(tail, Keeper.OUTSIDE_REFERENCE);

    assertThat(addresses(why)).hasSize(50).startsWith(head.address()).endsWith(tail);
    assertThat(why.omitted()).isEqualTo(length - 50);
    assertThat(why.toString()).contains("(" + (length - 50) + " more)");
    Reference.reachabilityFence(head);
  }

  @Test
  void findsTheOneKeptActorAmongTheOwnersOfAHub() {
    reopen(new DrlOptions());
    ActorRef<Object> hub = system.spawn(ScriptedActor::new);
    ActorRef<Object> kept = null;
    for (int i = 0; i < 10_000; i++) {
      ActorRef<Object> spoke = system.spawn(SPREAD, ScriptedActor::holding, hub);
      hub.tell(spoke);
      if (i == 7_777) {
        kept = spoke;
      } else {
        spoke.release();
      }
    }
    hub.release();
    await(system.collectNow());

    assertThat(addresses(await(system.whyAlive(hub.address()))))
        .containsExactly(kept.address(), hub.address());
    Reference.reachabilityFence(kept);
  }

  @Test
  void everySurvivorOfARandomGraphHasAPathOfRealReferences() {
    Random random = new Random(1);
    List<ActorRef<Object>> actors = new ArrayList<>();
    List<List<String>> links = new ArrayList<>();
    for (int i = 0; i < 300; i++) {
      actors.add(system.spawn(SPREAD, ScriptedActor::new));
    }
    for (int i = 0; i < 450; i++) {
      ActorRef<Object> from = actors.get(random.nextInt(actors.size()));
      ActorRef<Object> to = actors.get(random.nextInt(actors.size()));
      from.tell(to);
      links.add(List.of(from.address(), to.address()));
    }
    List<String> kept = actors.stream().limit(5).map(ActorRef::address).toList();
    actors.stream().skip(5).forEach(ActorRef::release);
    await(system.collectNow());

    List<String> survivors = await(system.liveActors("ScriptedActor", 300));

    assertThat(survivors).hasSize((int) live()).hasSizeBetween(20, 280);
    for (String survivor : survivors) {
      KeepAlive why = await(system.whyAlive(survivor));
      List<String> path = addresses(why);
      assertThat(why.keeper()).isEqualTo(Keeper.OUTSIDE_REFERENCE);
      assertThat(path.get(0)).isIn(kept);
      assertThat(path).endsWith(survivor);
      for (int i = 1; i < path.size(); i++) {
        assertThat(links).contains(path.subList(i - 1, i + 1));
      }
    }
    Reference.reachabilityFence(actors);
  }

  @Test
  void badQuestionsGetClearAnswers() {
    ActorRef<Object> actor = system.spawn(ScriptedActor::new);
    assertThat(failureOf(system.whyAlive("Pupet")))
        .isInstanceOf(NoSuchElementException.class)
        .hasMessageContainingAll("'Pupet'", ScriptedActor.class.getName());
    assertThat(await(system.whyAlive("abc-2")).keeper()).isEqualTo(Keeper.UNREACHABLE_NODE);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> system.graph(0))
        .withMessageContaining("1 to");

    await(system.close());
    assertThat(failureOf(system.whyAlive(actor.address()))).hasMessageContaining("closed");
  }

  /** Waits for an answer, since one given while actors still start or talk names that instead. */
  private KeepAlive settled(String address, Keeper keeper) {
    KeepAlive[] last = new KeepAlive[1];
    until(
        () -> {
          last[0] = await(system.whyAlive(address));
          return last[0].keeper() == keeper;
        });
    return last[0];
  }

  private static List<String> addresses(KeepAlive why) {
    return why.path().stream().map(KeepAlive.Step::address).toList();
  }
}
