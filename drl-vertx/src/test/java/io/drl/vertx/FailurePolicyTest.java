package io.drl.vertx;

import static io.drl.vertx.ScriptedActor.script;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.drl.vertx.ScriptedActor.Ping;
import io.drl.vertx.impl.life.RestartLimit;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.ThreadingModel;
import io.vertx.core.internal.ContextInternal;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class FailurePolicyTest extends OneInstance {
  private static final ScriptedActor.Script CRASH =
      me -> {
        throw new IllegalStateException("crash");
      };

  private final List<String> log = new CopyOnWriteArrayList<>();

  private ScriptedActor logging(Object argument) {
    ScriptedActor actor = ScriptedActor.holding(argument);
    actor.onStart = me -> Future.succeededFuture(log.add("start"));
    actor.onStop = me -> Future.succeededFuture(log.add("stop " + me.stopCause()));
    return actor;
  }

  private static SpawnOptions restarting(ThreadingModel model) {
    return on(model).setOnFailure(FailurePolicy.RESTART);
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void stopEndsTheActorAsFailed(ThreadingModel model) {
    ActorRef<Object> actor =
        system.spawn(on(model).setOnFailure(FailurePolicy.STOP), this::logging, "");
    actor.tell(CRASH);
    Future<String> later = actor.ask(Ping::new);

    assertThat(await(actor.stopped())).isEqualTo(StopCause.FAILED);
    assertThat(failureOf(later)).isInstanceOf(NoReplyException.class);
    assertThat(log).containsExactly("start", "stop FAILED");
    assertThat(takeError()).hasMessage("crash");
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void aRestartKeepsTheArgumentAndTheMailboxAndLetsTheRestGo(ThreadingModel model) {
    ActorRef<Object> argument = system.spawn(ScriptedActor::new);
    ActorRef<Object> shared = system.spawn(ScriptedActor::new);
    ActorRef<Object> actor = system.spawn(restarting(model), this::logging, argument);
    argument.release();
    AtomicReference<ScriptedActor> old = new AtomicReference<>();
    Promise<String> answers = Promise.promise();

    actor.tell(
        new ScriptedActor.With(
            shared,
            me -> {
              old.set(me);
              me.kept.add(me.spawn(ScriptedActor::new));
              me.vertx.setPeriodic(10_000, id -> {});
            }));
    actor.tell(CRASH);
    actor.tell(
        new ScriptedActor.With(
            shared,
            me -> {
              old.get().stopSelf();
              assertThatThrownBy(() -> old.get().ref(1).share())
                  .isInstanceOf(IllegalStateException.class);
              me.ref(0)
                  .<String>ask(Ping::new)
                  .compose(first -> me.ref(1).<String>ask(Ping::new))
                  .onComplete(answers);
            }));
    shared.release();

    assertThat(await(answers.future())).isEqualTo("pong");
    assertThat(log).containsExactly("start", "stop FAILED", "start");
    assertThat(takeError()).hasMessage("crash");
    assertThat(system.statistics().getRestarts()).isOne();
    assertLiveAfterCollecting(3);
    actor.release();
    untilLive(0);
    assertThat(log).endsWith("stop COLLECTED");
    until(() -> vertx.deploymentIDs().size() == 1);
  }

  @Test
  void aFailureIsForgottenWithTheLastReferenceThoughAMessageCameDuringStop() {
    Promise<Void> saved = Promise.promise();
    ActorRef<Object> actor =
        system.spawn(
            new SpawnOptions().setOnFailure(FailurePolicy.STOP),
            () -> ScriptedActor.stopping(me -> saved.future()));
    actor.tell(CRASH);
    takeError();
    actor.tell("late");
    until(() -> system.statistics().getDeadLetters() == 1);
    saved.complete();
    untilLive(0);
    assertThat(await(actor.stopped())).isEqualTo(StopCause.FAILED);

    actor.release();

    until(() -> await(actor.stopped()) == StopCause.UNKNOWN);
  }

  @Test
  void theEleventhRestartInAMinuteIsAStop() {
    ActorRef<Object> actor = system.spawn(restarting(ThreadingModel.EVENT_LOOP), this::logging, "");
    Future<StopCause> stopped = actor.stopped();
    for (int i = 0; i < 12; i++) {
      actor.tell(CRASH);
    }

    assertThat(await(stopped)).isEqualTo(StopCause.FAILED);
    assertThat(log).filteredOn("start"::equals).hasSize(11);
    assertThat(log).filteredOn("stop FAILED"::equals).hasSize(11);
    assertThat(system.statistics().getDeadLetters()).isOne();
    assertThat(errors).hasSize(11);
    errors.clear();
  }

  @Test
  void aFactoryOrAStartThatFailsInARestartIsTriedAgain() {
    AtomicInteger made = new AtomicInteger();
    ActorRef<Object> actor =
        system.spawn(
            restarting(ThreadingModel.EVENT_LOOP),
            () ->
                switch (made.incrementAndGet()) {
                  case 2 -> throw new IllegalStateException("factory");
                  case 3 -> ScriptedActor.starting(me -> Future.failedFuture("start"));
                  default -> logging("");
                });
    actor.tell(CRASH);

    assertThat(await(actor.<String>ask(Ping::new))).isEqualTo("pong");
    assertThat(List.of(takeError(), takeError(), takeError()))
        .extracting(Throwable::getMessage)
        .containsExactly("crash", "factory", "start");
    assertThat(log).containsExactly("start", "stop FAILED", "start");
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void anActorCanBeUndeployedInTheMiddleOfARestart(ThreadingModel model) {
    Promise<String> stopping = Promise.promise();
    Promise<Void> stopEnds = Promise.promise();
    ActorRef<Object> actor =
        system.spawn(
            restarting(model),
            () ->
                ScriptedActor.stopping(
                    me -> {
                      stopping.complete(me.deploymentID());
                      return stopEnds.future();
                    }));
    Future<StopCause> stopped = actor.stopped();
    actor.tell(CRASH);
    actor.tell("waits");

    Future<Void> undeployed = vertx.undeploy(await(stopping.future()));
    until(() -> system.statistics().getDeadLetters() == 1);
    stopEnds.complete();

    await(undeployed);
    assertThat(await(stopped)).isEqualTo(StopCause.STOPPED);
    assertThat(takeError()).hasMessage("crash");
  }

  @Test
  void restartsBackOffAndAreForgottenAfterAMinute() {
    RestartLimit limit = new RestartLimit(10, 1_000, 10);
    List<Long> waits = new ArrayList<>();
    while (limit.allows(waits.size())) {
      waits.add(limit.backoff());
    }

    assertThat(waits).hasSize(10).startsWith(10L, 20L).endsWith(1_000L).isSorted();
    assertThat(limit.allows(60_010)).isTrue();
    assertThat(limit.backoff()).isEqualTo(10);
  }

  @Test
  void theOldInstanceCannotCallOffItsRestart() {
    ActorRef<Object> silent = system.spawn(ScriptedActor::new);
    ActorRef<Object> actor =
        system.spawn(restarting(ThreadingModel.EVENT_LOOP), this::logging, silent);
    actor.tell(script(me -> me.ref(0).ask(replyTo -> replyTo, 0).onFailure(e -> me.stopSelf())));
    actor.tell(CRASH);

    assertThat(await(actor.<String>ask(Ping::new))).isEqualTo("pong");
    assertThat(takeError()).hasMessage("crash");
    silent.release();
  }

  @Test
  void undeployingGivesTheStopOfARestartItsFullTimeout() {
    Promise<String> stopping = Promise.promise();
    ActorRef<Object> actor =
        system.spawn(
            restarting(ThreadingModel.EVENT_LOOP),
            () ->
                ScriptedActor.stopping(
                    me -> {
                      stopping.complete(me.deploymentID());
                      return me.vertx.timer(2_500).map(fired -> log.add("saved"));
                    }));
    actor.tell(CRASH);

    await(vertx.undeploy(await(stopping.future())));

    assertThat(log).containsExactly("saved");
    assertThat(takeError()).hasMessage("crash");
  }

  @Test
  void messagesGoOnOnceAStopThatOutlastedTheRestartHasReturned() {
    reopen(new DrlOptions().setStopTimeout(200));
    Semaphore unblocked = new Semaphore(0);
    AtomicInteger made = new AtomicInteger();
    ActorRef<Object> actor =
        system.spawn(
            restarting(ThreadingModel.WORKER),
            () ->
                made.incrementAndGet() > 1
                    ? logging("")
                    : ScriptedActor.stopping(
                        me -> {
                          unblocked.acquireUninterruptibly();
                          return Future.succeededFuture();
                        }));
    actor.tell(CRASH);
    Future<String> answer = actor.ask(Ping::new, 0);
    until(() -> log.contains("start"));
    await(system.collectNow());

    unblocked.release();

    assertThat(await(answer)).isEqualTo("pong");
    assertThat(takeError()).hasMessage("crash");
    assertThat(errors).isNotEmpty().allMatch(TimeoutException.class::isInstance);
    errors.clear();
  }

  @Test
  void aReplacedVerticleIsNotKeptByItsContext() {
    List<Context> contexts = new CopyOnWriteArrayList<>();
    List<WeakReference<ScriptedActor>> verticles = new CopyOnWriteArrayList<>();
    ActorRef<Object> actor =
        system.spawn(restarting(ThreadingModel.EVENT_LOOP), ScriptedActor::new);
    actor.tell(
        script(
            me -> {
              contexts.add(me.context);
              verticles.add(new WeakReference<>(me));
            }));
    actor.tell(CRASH);

    assertThat(await(actor.<String>ask(Ping::new))).isEqualTo("pong");
    await(system.collectNow());
    assertThat(verticles.get(0).get()).as("kept by %s", contexts).isNull();
    assertThat(takeError()).hasMessage("crash");
  }

  @Test
  void aWorkersFailureStandsThoughItsNextCallbackStopsIt() {
    Semaphore loopMayGoOn = new Semaphore(0);
    ActorRef<Object> actor =
        system.spawn(
            on(ThreadingModel.WORKER).setOnFailure(FailurePolicy.STOP), ScriptedActor::new);
    Future<StopCause> stopped = actor.stopped();
    actor.tell(
        script(
            me -> {
              // So that the loop hears of neither until both have happened.
              ((ContextInternal) me.context)
                  .nettyEventLoop()
                  .execute(loopMayGoOn::acquireUninterruptibly);
              me.context.runOnContext(
                  next -> {
                    me.stopSelf();
                    loopMayGoOn.release();
                  });
              CRASH.run(me);
            }));

    assertThat(await(stopped)).isEqualTo(StopCause.FAILED);
    assertThat(takeError()).hasMessage("crash");
  }
}
