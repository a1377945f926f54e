package io.drl.vertx.rxjava3;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.drl.vertx.ActorStop;
import io.drl.vertx.DeadLetter;
import io.drl.vertx.Keeper;
import io.drl.vertx.NoReplyException;
import io.drl.vertx.Placement;
import io.drl.vertx.SpawnOptions;
import io.drl.vertx.StopCause;
import io.reactivex.rxjava3.core.Single;
import io.vertx.lang.rx.TypeArg;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

/** Calls the generated wrappers as an Rx user would. */
class RxApiTest extends RxInstance {
  record Nested(
      Map<String, List<Optional<ActorRef<Object>>>> refs, io.drl.vertx.ActorRef<Object> core) {}

  record Reflect(Object value, ActorRef<Object> replyTo) {}

  static final class NoRecord {
    ActorRef<Object> inside;
  }

  static final class Mirror extends RxActorVerticle<Reflect> {
    @Override
    protected void receive(Reflect reflect) {
      reflect.replyTo().tell(reflect.value());
    }
  }

  static final class Relay extends RxActorVerticle<Ping> {
    private final ActorRef<Object> next;

    Relay(ActorRef<Object> next) {
      this.next = next;
    }

    @Override
    protected void receive(Ping ping) {
      next.tell(ping);
    }
  }

  @Test
  void ofFindsTheOpenSystemAndCloseEndsIt() {
    assertThat(ActorSystem.of(vertx)).isEqualTo(system);
    assertThat(system.registerMessageType(Ping.class)).isSameAs(system);
    ActorRef<Object> actor = system.spawn(Scripted::new);
    Single<StopCause> stopped = actor.stopped();
    system.rxClose().blockingAwait();
    assertThat(stopped.blockingGet()).isEqualTo(StopCause.SHUTDOWN);
    assertThat(ActorSystem.of(vertx)).isNotEqualTo(system);
  }

  @Test
  void anRxSpawnArgumentBecomesTheChildsOwn() {
    ActorRef<Object> last = system.spawn(new SpawnOptions(), Scripted::new);
    ActorRef<Ping> plain = system.spawn(Relay::new, last);
    ActorRef<Ping> spread =
        system.spawn(new SpawnOptions().setPlacement(Placement.SPREAD), Relay::new, last);
    last.release();
    assertThat(liveAfterCollecting()).isEqualTo(3);
    assertThat(plain.ask(Ping::new).blockingGet()).isEqualTo("pong");
    assertThat(spread.ask(Ping::new, 0).blockingGet()).isEqualTo("pong");
    plain.release();
    spread.release();
    until(() -> live() == 0);
  }

  @Test
  void nestedReferencesArriveAsEqualCopiesOfTheSameKind() {
    ActorRef<Object> target = system.spawn(Scripted::new);
    ActorRef<Reflect> mirror = system.spawn(Mirror::new);
    Nested sent = new Nested(Map.of("a", List.of(Optional.of(target))), RxActors.toCore(target));
    Nested back = (Nested) mirror.ask(replyTo -> new Reflect(sent, replyTo)).blockingGet();
    mirror.release();
    target.release();
    back.core().release();

    assertThat(back).isEqualTo(sent).hasSameHashCodeAs(sent);
    assertThat(liveAfterCollecting()).isEqualTo(1);
    ActorRef<Object> copy = back.refs().get("a").get(0).orElseThrow();
    assertThat(copy.address()).isEqualTo(target.address());
    assertThat(copy.ask(Ping::new).blockingGet()).isEqualTo("pong");
    copy.release();
    until(() -> live() == 0);
  }

  @Test
  void aCopyKeepsItsTypeArgument() {
    ActorRef<Object> target = system.spawn(Scripted::new);
    TypeArg<String> type = new TypeArg<>(Object::toString, text -> text);
    ActorRef<String> typed = ActorRef.newInstance(target.getDelegate(), type);
    Object back =
        system.spawn(Mirror::new).ask(replyTo -> new Reflect(typed, replyTo)).blockingGet();
    assertThat(((ActorRef<?>) back).__typeArg_0).isSameAs(type);
  }

  @Test
  void aCycleOfRxReferencesIsCollected() {
    ActorRef<Object> first = system.spawn(Scripted::new);
    ActorRef<Object> second = system.spawn(Scripted::new, first);
    first.tell(second);
    ActorRef<Object> shared = first.share();
    assertThat(shared).isEqualTo(first).isNotEqualTo(second);
    first.release();
    second.release();
    assertThat(liveAfterCollecting()).isEqualTo(2);
    Single<StopCause> stopped = second.rxStopped().cache();
    var watch = stopped.test();
    shared.release();
    assertThat(stopped.blockingGet()).isEqualTo(StopCause.COLLECTED);
    watch.assertNoErrors();
  }

  @Test
  void askIsEagerAndCachedWhileRxAskRunsForEachSubscription() {
    ActorRef<Reflect> mirror = system.spawn(Mirror::new);
    AtomicInteger sent = new AtomicInteger();
    Function<ActorRef<Object>, Reflect> next =
        replyTo -> new Reflect(sent.incrementAndGet(), replyTo);
    Single<Object> lazy = mirror.rxAsk(next);
    Single<Object> eager = mirror.ask(next);
    assertThat(sent).hasValue(1);
    assertThat(eager.repeat(2).toList().blockingGet()).containsExactly(1, 1);
    assertThat(lazy.repeat(2).toList().blockingGet()).containsExactly(2, 3);
  }

  @Test
  void failuresArriveAsErrors() throws InterruptedException {
    ActorRef<Object> silent = system.spawn(Scripted::new);
    silent.<String>rxAsk(List::of, 5).test().await().assertError(TimeoutException.class);
    silent
        .<String>rxAsk(replyTo -> "no reply reference")
        .test()
        .await()
        .assertError(NoReplyException.class);
    Single<String> tooLate = silent.rxAsk(Ping::new);
    silent.release();
    tooLate.test().assertError(e -> e.getMessage().contains("after release()"));
  }

  @Test
  void usageErrorsWithRxReferencesAreCaught() {
    ActorRef<Object> actor = system.spawn(Scripted::new);
    assertThatThrownBy(() -> actor.tell(new NoRecord())).hasMessageContaining("field 'inside'");
    actor.tell(
        (Script)
            me -> {
              ActorRef<Object> own = me.rxSelf();
              me.rxSpawn(() -> new Relay(own));
            });
    until(() -> !errors.isEmpty());
    assertThat(errors.remove()).hasMessageContaining("Field 'next'");
  }

  @Test
  void namesKeepAndFindActors() throws InterruptedException {
    ActorRef<Object> actor = system.spawn(Scripted::new);
    system.rxRegister("a", actor).blockingAwait();
    system.register("a", actor).test().await().assertError(IllegalStateException.class);
    actor.release();
    assertThat(liveAfterCollecting()).isEqualTo(1);
    ActorRef<Object> found = system.lookup("a").blockingGet();
    assertThat(found).isEqualTo(actor);
    system.unregister("a").blockingAwait();
    system.rxLookup("a").test().await().assertError(IllegalStateException.class);
    assertThat(found.ask(Ping::new).blockingGet()).isEqualTo("pong");
    found.release();
    until(() -> live() == 0);
  }

  @Test
  void inspectionWorksThroughTheWrapper() {
    ActorRef<Object> actor = system.spawn(Scripted::new);
    assertThat(system.whyAlive(actor.address()).blockingGet().keeper())
        .isEqualTo(Keeper.OUTSIDE_REFERENCE);
    assertThat(system.liveActors("Scripted", 9).blockingGet()).containsExactly(actor.address());
    assertThat(system.graph(9).blockingGet().toDot()).contains(actor.address());
    assertThat(system.graphAround("Scripted", 9).blockingGet().toDot()).contains(actor.address());
    actor.release();
  }

  @Test
  void aWatchFromRxActorsLetsTheReferenceBeForgotten() throws InterruptedException {
    var watch = RxActors.stopped(system.spawn(Scripted::new)).test();
    assertThat(liveAfterCollecting()).isZero();
    watch.await().assertResult(StopCause.COLLECTED);
  }

  /** The manual warns of this. If a later generator cures it, drop the warning. */
  @Test
  void aGeneratedWatchKeepsAForgottenReference() {
    var watch = system.spawn(Scripted::new).rxStopped().test();
    assertThat(liveAfterCollecting()).isEqualTo(1);
    watch.assertEmpty();
  }

  @Test
  void stopsAndDeadLettersAreFlowablesWithBackPressure() throws InterruptedException {
    var stops = system.stops().toFlowable().map(ActorStop::cause).test(1);
    var letters = system.deadLetters().toFlowable().map(DeadLetter::message).test();
    ActorRef<Object> quitter = system.spawn(Scripted::new);
    Single<StopCause> stopped = quitter.stopped();
    quitter.tell((Script) me -> me.quit());
    assertThat(stopped.blockingGet()).isEqualTo(StopCause.STOPPED);
    quitter.tell("late");
    system.spawn(Scripted::new).release();
    assertThat(liveAfterCollecting()).isZero();

    stops.awaitCount(1).assertValuesOnly(StopCause.STOPPED);
    stops.request(1);
    system.close().blockingAwait();
    stops.await().assertResult(StopCause.STOPPED, StopCause.COLLECTED);
    letters.await().assertResult("late");
    system.stops().toFlowable().test().await().assertResult();
  }
}
