package io.drl.vertx;

import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.ThreadingModel;
import io.vertx.core.json.JsonObject;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.IdentityHashMap;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** How messages travel: their order, their shapes, and the threads that handle them. */
class MessagesTest extends OneInstance {

  enum Colour {
    RED
  }

  record Plain(String text, List<String> words, Plain next) {}

  record Box<T>(T content) {}

  record Shapes(
      Optional<ActorRef<Object>> optional,
      Set<ActorRef<Object>> set,
      LinkedList<ActorRef<Object>> linked,
      Map<ActorRef<Object>, String> keys,
      EnumMap<Colour, ActorRef<Object>> byColour,
      TreeMap<String, ActorRef<Object>> sorted,
      Box<Object[]> array,
      String nothing) {}

  @Test
  @SuppressWarnings({"unchecked", "JdkObsolete"})
  void theReceiverOwnsTheReferencesInEveryKindOfContainer() {
    ActorRef<Object> target = system.spawn(ScriptedActor::new);
    ActorRef<Object> receiver = system.spawn(ScriptedActor::new);
    TreeMap<String, ActorRef<Object>> sorted = new TreeMap<>(Comparator.reverseOrder());
    sorted.putAll(Map.of("a", target, "b", target));
    Shapes sent =
        new Shapes(
            Optional.of(target),
            Set.of(target),
            new LinkedList<>(List.of(target)),
            Map.of(target, "value"),
            new EnumMap<>(Map.of(Colour.RED, target)),
            sorted,
            new Box<>(new Object[] {1, target}),
            null);
    Promise<Void> released = Promise.promise();
    Promise<List<Object>> answers = Promise.promise();
    ScriptedActor.Script useAll =
        me -> {
          Shapes got = (Shapes) me.kept.get(0);
          assertThat(got.sorted().firstKey()).isEqualTo("b");
          List<ActorRef<Object>> refs =
              List.of(
                  got.optional().orElseThrow(),
                  got.set().iterator().next(),
                  got.linked().getFirst(),
                  got.keys().keySet().iterator().next(),
                  got.byColour().get(Colour.RED),
                  got.sorted().get("a"),
                  (ActorRef<Object>) got.array().content()[1]);
          me.hold(released.future())
              .compose(
                  go ->
                      Future.all(
                          refs.stream().map(ref -> ref.ask(ScriptedActor.Ping::new)).toList()))
              .map(all -> all.list())
              .onComplete(answers);
        };

    receiver.tell(new ScriptedActor.With(sent, useAll));
    target.release();
    released.complete();

    assertThat(await(answers.future())).hasSize(7).containsOnly("pong");
    assertThat(sent.byColour().get(Colour.RED)).as("the original is unchanged").isSameAs(target);
  }

  @Test
  void aMessageWithoutReferencesIsPassedAsItIs() {
    Plain deep = null;
    for (int i = 0; i < 10_000; i++) {
      deep = new Plain("", List.of(), deep);
    }
    Object sent = new Box<>(List.of(deep, vertx, new JsonObject()));
    Promise<Boolean> same = Promise.promise();

    system
        .spawn(ScriptedActor::new)
        .tell(new ScriptedActor.With(sent, me -> same.complete(me.kept.get(0) == sent)));

    assertThat(await(same.future())).isTrue();
  }

  @ParameterizedTest
  @MethodSource("io.drl.vertx.AwakeTest#threadingModels")
  void messagesArriveOnceAndInOrder(SpawnOptions options) {
    options.setPlacement(Placement.SPREAD);
    Promise<List<Object>> seen = Promise.promise();
    launch(
        options,
        me -> {
          ActorRef<Object> receiver = me.spawn(options, ScriptedActor::new);
          for (int i = 0; i < 20_000; i++) {
            receiver.tell(i);
          }
          receiver.tell(ScriptedActor.script(it -> seen.complete(List.copyOf(it.kept))));
          receiver.release();
        });

    assertThat(await(seen.future())).isEqualTo(IntStream.range(0, 20_000).boxed().toList());
    untilLive(0);
  }

  @Test
  void anExceptionInReceiveIsReportedAndTheActorGoesOn() {
    ActorRef<Object> actor = system.spawn(ScriptedActor::new);
    Promise<Throwable> own = Promise.promise();
    actor.tell(ScriptedActor.script(me -> me.context.exceptionHandler(own::complete)));
    actor.tell(
        ScriptedActor.script(
            me -> {
              throw new Exception("checked");
            }));

    assertThat(await(own.future())).hasMessage("checked");
    assertThat(await(actor.ask(ScriptedActor.Ping::new))).isEqualTo("pong");
  }

  @Test
  void aDeadLetterIsReportedAndReleasesItsReferences() {
    Promise<DeadLetter> letter = Promise.promise();
    system.deadLetters().handler(letter::complete);
    ActorRef<Object> gone = system.spawn(ScriptedActor::new);
    ActorRef<Object> carried = system.spawn(ScriptedActor::new);

    gone.tell(ScriptedActor.script(me -> me.stopSelf()));
    gone.tell(new Box<>(carried));
    carried.release();

    assertThat(await(letter.future()).target()).isEqualTo(gone.address());
    assertThat(letter.future().result().message()).isEqualTo(new Box<>(carried));
    untilLive(0);
    assertThat(system.statistics().getDeadLetters()).isEqualTo(1);
  }

  @Test
  void aFewChildrenStayOnTheSpawnersLoopAndABurstSpreads() {
    assertThat(threadsOfChildren(new SpawnOptions(), 3)).isEqualTo(1);
    assertThat(threadsOfChildren(new SpawnOptions(), 64))
        .isEqualTo(Math.min(4, Runtime.getRuntime().availableProcessors()));
    assertThat(threadsOfChildren(new SpawnOptions().setPlacement(Placement.LOCAL), 64))
        .isEqualTo(1);
    assertThat(threadsOfChildren(SPREAD, 4)).isEqualTo(4);
  }

  private int threadsOfChildren(SpawnOptions options, int count) {
    Set<Thread> threads = ConcurrentHashMap.newKeySet();
    ScriptedActor.Script note = me -> threads.add(Thread.currentThread());
    await(
        launch(
            me -> {
              note.run(me);
              for (int i = 0; i < count; i++) {
                me.<Object>spawn(options, ScriptedActor::new).tell(note);
              }
            }));
    untilLive(0);
    return threads.size();
  }

  @Test
  void spawnOptionsGiveTheConfigAndTheThreadingModel() {
    Promise<String> seen = Promise.promise();
    SpawnOptions options =
        new SpawnOptions()
            .setThreadingModel(ThreadingModel.WORKER)
            .setConfig(new JsonObject().put("key", "value"));

    launch(options, me -> seen.complete(me.config().getString("key") + Context.isOnWorkerThread()));

    assertThat(await(seen.future())).isEqualTo("valuetrue");
  }

  @Test
  void anOutsideTellRacesWithReleaseWithoutLosingACount() {
    for (int round = 0; round < 500; round++) {
      AtomicInteger received = new AtomicInteger();
      ActorRef<Object> actor = system.spawn(ScriptedActor::new);
      Future<StopCause> stopped = actor.stopped();
      vertx.runOnContext(ignored -> actor.release());
      int sent = 0;
      try {
        for (; sent < 1000; sent++) {
          actor.tell(new ScriptedActor.With(actor, me -> received.incrementAndGet()));
        }
      } catch (IllegalStateException released) {
        assertThat(released).hasMessageContaining("release()");
      }
      await(stopped);
      assertThat(received).hasValue(sent);
    }
  }

  @ParameterizedTest
  @MethodSource("io.drl.vertx.AwakeTest#threadingModels")
  void oneSenderKeepsItsOrderAcrossOwnAndOutsideReferences(SpawnOptions options) {
    Promise<List<Object>> seen = Promise.promise();
    launch(
        options,
        me -> {
          ActorRef<Object> own = me.spawn(ScriptedActor::new);
          ActorRef<Object> shared = own.share();
          for (int i = 0; i < 200; i++) {
            (i % 2 == 0 ? shared : own).tell(i);
          }
          shared.tell(ScriptedActor.script(it -> seen.complete(List.copyOf(it.kept))));
        });

    assertThat(await(seen.future())).isEqualTo(IntStream.range(0, 200).boxed().toList());
  }

  @Test
  void watchesOfAStoppedActorDisturbNeitherOrderNorOtherWatches() {
    ActorRef<Object> gone = system.spawn(ScriptedActor::new);
    gone.release();
    untilLive(0);
    SpawnOptions local = new SpawnOptions().setPlacement(Placement.LOCAL);
    ActorRef<Object> receiver = system.spawn(local, ScriptedActor::new);
    List<ActorRef<Object>> alive = new ArrayList<>();
    List<Future<StopCause>> watches = new ArrayList<>();
    for (int i = 0; i < 20_000; i++) {
      gone.stopped();
      receiver.tell(i);
      alive.add(system.spawn(local, ScriptedActor::new));
      watches.add(alive.get(i).stopped());
    }

    Future<List<Object>> seen =
        receiver.ask(
            replyTo ->
                new ScriptedActor.With(
                    replyTo, me -> me.ref(20_000).tell(me.kept.subList(0, 20_000))));

    assertThat(await(seen)).isEqualTo(IntStream.range(0, 20_000).boxed().toList());
    assertThat(watches).noneMatch(Future::isComplete);
    alive.forEach(ActorRef::release);
  }

  @Test
  void aSendFromTheTargetsOwnLoopStaysBehindAnEarlierOneFromAnotherThread() {
    CompletableFuture<ActorRef<Object>> shared = new CompletableFuture<>();
    CompletableFuture<Void> firstSent = new CompletableFuture<>();
    Promise<List<Object>> seen = Promise.promise();
    launch(
        me -> {
          ActorRef<Object> outside = me.self().share();
          shared.complete(outside);
          firstSent.join(); // keeps the loop from taking the first message off the bus
          outside.tell("second");
          outside.tell(ScriptedActor.script(again -> seen.complete(List.copyOf(again.kept))));
        });

    shared.join().tell("first");
    firstSent.complete(null);

    assertThat(await(seen.future())).containsExactly("first", "second");
  }

  @SuppressWarnings("ArrayRecordComponent")
  record Call(ActorRef<Object> replyTo, Object... arguments) {}

  @Test
  void aRecordWithVariableArityKeepsItsArguments() {
    ActorRef<Object> actor = system.spawn(ScriptedActor::new);
    ScriptedActor.Script echo =
        me -> {
          Call call = (Call) me.kept.get(0);
          call.replyTo().tell(List.of(call.arguments()));
        };

    Future<Object> answer =
        actor.ask(replyTo -> new ScriptedActor.With(new Call(replyTo, "a", "b"), echo));

    assertThat(await(answer)).isEqualTo(List.of("a", "b"));
  }

  @Test
  void eachPlaceOfAPartThatALargeMessageSharesHasItsOwnCopies() {
    List<ActorRef<Object>> peers = Collections.nCopies(100, system.spawn(ScriptedActor::new));
    Promise<Long> distinct = Promise.promise();
    system
        .spawn(ScriptedActor::new)
        .tell(
            new ScriptedActor.With(
                Collections.nCopies(1_500, peers),
                me -> {
                  Set<Object> places = Collections.newSetFromMap(new IdentityHashMap<>());
                  places.addAll((List<?>) me.kept.get(0));
                  distinct.complete((long) places.size());
                }));
    assertThat(await(distinct.future())).isEqualTo(1_500);
  }
}
