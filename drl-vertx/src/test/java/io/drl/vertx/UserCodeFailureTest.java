package io.drl.vertx;

import static io.drl.vertx.ScriptedActor.script;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Named.named;

import io.drl.vertx.ScriptedActor.Ping;
import io.drl.vertx.ScriptedActor.Script;
import io.drl.vertx.ScriptedActor.With;
import io.vertx.core.Deployable;
import io.vertx.core.DeploymentOptions;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.ThreadingModel;
import java.lang.ref.Reference;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Whatever the user's code does when the library calls it, the library's own work goes on. */
class UserCodeFailureTest extends OneInstance {
  private static final String MODELS = "io.drl.vertx.AwakeTest#threadingModels";
  private static final int CHAIN = 10_000;

  private final Error thrown = new AssertionError("thrown by the user's code");

  /** A close that sat out this timeout would outlast the test's own limit. */
  @Override
  DrlOptions options() {
    return new DrlOptions().setStopTimeout(LIMIT.multipliedBy(2).toMillis());
  }

  @ParameterizedTest
  @MethodSource(MODELS)
  void anActorWhoseCallbacksAllThrowIsStillCollected(SpawnOptions options) {
    await(system.register("service", system.spawn(ScriptedActor::new)));
    AtomicInteger called = new AtomicInteger();

    Future<StopCause> stopped =
        launch(
            options,
            me -> {
              ActorRef<Object> child = me.spawn(ScriptedActor::new);
              Stream.of(
                      child.ask(Ping::new),
                      child.ask(replyTo -> "no reply reference"),
                      child.ask(replyTo -> replyTo, 1),
                      me.hold(vertx.timer(1)),
                      system.lookup("service"),
                      system.lookup("nobody"),
                      system.register("child", child),
                      system.unregister("child"))
                  .forEach(
                      future ->
                          me.hold(vertx.timer(1).transform(later -> future))
                              .onComplete(
                                  either -> {
                                    called.incrementAndGet();
                                    throw thrown;
                                  }));
            });

    assertThat(await(stopped)).isEqualTo(StopCause.COLLECTED);
    assertThat(called).hasValue(8);
    untilLive(1);
    takeOnlyThrown();
  }

  @ParameterizedTest
  @MethodSource(MODELS)
  void anExceptionHandlerThatThrowsSkipsNoMessageAndNoStop(SpawnOptions options) {
    Script fail =
        me -> {
          throw thrown;
        };
    ActorRef<Object> actor =
        system.spawn(
            options,
            () ->
                ScriptedActor.stopping(
                    me -> {
                      throw thrown;
                    }));
    Future<StopCause> stopped = actor.stopped();
    actor.tell(
        script(
            me ->
                me.context.exceptionHandler(
                    failure -> {
                      errors.add(failure);
                      throw thrown;
                    })));

    actor.tell(fail);
    actor.tell(
        script(
            me ->
                me.hold(vertx.timer(1))
                    .onSuccess(
                        fired -> {
                          throw thrown;
                        })));

    assertThat(await(actor.<String>ask(Ping::new))).isEqualTo("pong");
    actor.release();
    assertThat(await(stopped)).isEqualTo(StopCause.COLLECTED);
    takeOnlyThrown();
  }

  @ParameterizedTest
  @MethodSource(MODELS)
  void aFactoryOrARequestThatThrowsKeepsNobody(SpawnOptions options) {
    await(
        launch(
            options,
            me -> {
              ActorRef<Object> child = me.spawn(ScriptedActor::new);
              assertThatThrownBy(
                      () ->
                          me.spawn(
                              (ActorRef<Object> argument) -> {
                                throw thrown;
                              },
                              child))
                  .isSameAs(thrown);
              assertThatThrownBy(
                      () ->
                          child.ask(
                              replyTo -> {
                                throw thrown;
                              },
                              0))
                  .isSameAs(thrown);
            }));

    untilLive(0);
  }

  @Test
  void aWatcherOrAStreamHandlerThatThrowsRobsNoOther() {
    List<Object> seen = new CopyOnWriteArrayList<>();
    system
        .stops()
        .handler(
            stop -> {
              throw thrown;
            })
        .endHandler(
            end -> {
              throw thrown;
            });
    system
        .deadLetters()
        .handler(
            letter -> {
              throw thrown;
            });
    system.stops().handler(stop -> seen.add(stop.cause())).endHandler(end -> seen.add("end"));
    system.deadLetters().handler(letter -> seen.add(letter.message()));
    ActorRef<Object> actor = system.spawn(ScriptedActor::new);
    actor
        .stopped()
        .onSuccess(
            cause -> {
              throw thrown;
            });
    Future<StopCause> second = actor.stopped();

    actor.tell(script(ScriptedActor::stopSelf));
    await(second);
    actor.tell("late");
    until(() -> seen.size() == 2);
    await(system.close());

    until(() -> seen.size() == 3);
    assertThat(seen).containsExactlyInAnyOrder(StopCause.STOPPED, "late", "end");
    takeOnlyThrown();
  }

  @Test
  void callersWhoseWorkerPoolIsGoneRobNoOther() {
    ActorRef<Object> actor = system.spawn(ScriptedActor::new);
    onPoolThatThenCloses(
        () -> {
          actor.stopped().onComplete(unheard -> {});
          actor.ask(replyTo -> new With(replyTo, me -> {}), 0).onComplete(unheard -> {});
          actor.ask(replyTo -> new With(replyTo, me -> {}), 0).onComplete(unheard -> {});
          system.stops().handler(unheard -> {});
          system.deadLetters().handler(unheard -> {});
        });
    Future<StopCause> stopped = actor.stopped();
    Promise<ActorStop> event = Promise.promise();
    system.stops().handler(event::complete);

    actor.tell(script(me -> me.ref(0).tell("to the closed pool")));
    Future<Object> unanswered = actor.ask(replyTo -> new With(replyTo, ScriptedActor::stopSelf), 0);

    assertThat(await(stopped)).isEqualTo(StopCause.STOPPED);
    assertThat(failureOf(unanswered)).isInstanceOf(NoReplyException.class);
    assertThat(await(event.future()).cause()).isEqualTo(StopCause.STOPPED);
    assertLiveAfterCollecting(0);
  }

  @Test
  void closeEndsThoughThoseWhoWaitHaveLostTheirWorkerPool() {
    Promise<Void> finish = Promise.promise();
    Promise<Void> stopping = Promise.promise();
    await(
        vertx.deployVerticle(
            ScriptedActor.stopping(
                me -> {
                  stopping.complete();
                  return finish.future();
                })));
    ActorRef<Object> actor = system.spawn(ScriptedActor::new);
    Promise<ActorRef<Object>> leaked = Promise.promise();
    Future<Object> unanswered =
        actor.ask(replyTo -> new With(replyTo, me -> leaked.complete(me.ref(0).share())), 0);
    ActorRef<Object> replyRef = await(leaked.future());
    onPoolThatThenCloses(
        () -> {
          replyRef.stopped().onComplete(unheard -> {});
          actor
              .ask(replyTo -> new With(replyTo, me -> me.ref(1).share()), 0)
              .onComplete(unheard -> {});
          system.close().onComplete(unheard -> {});
        });
    await(stopping.future());
    Future<Void> closed = system.close();

    finish.complete();

    await(closed);
    assertThat(failureOf(unanswered)).isInstanceOf(NoReplyException.class);
    Reference.reachabilityFence(replyRef);
  }

  @ParameterizedTest
  @MethodSource(MODELS)
  void aLongLoopOfAsksEndsAndItsActorsAreCollected(SpawnOptions options) {
    Promise<Object> end = Promise.promise();

    launch(
        options,
        me -> {
          ActorRef<Object> child = me.spawn(ScriptedActor::new);
          repeat(CHAIN, () -> child.ask(Ping::new)).onComplete(end);
        });

    assertThat(await(end.future())).isEqualTo("done");
    untilLive(0);
  }

  @ParameterizedTest
  @MethodSource(MODELS)
  void aLongChainOfStepsOnOneHeldFutureEnds(SpawnOptions options) {
    Promise<Integer> end = Promise.promise();

    launch(
        options,
        me -> {
          Promise<Integer> first = Promise.promise();
          Future<Integer> chain = me.hold(first.future());
          for (int i = 0; i < CHAIN; i++) {
            chain = chain.map(count -> count + 1);
          }
          chain.onComplete(end);
          first.complete(0);
        });

    assertThat(await(end.future())).isEqualTo(CHAIN);
    untilLive(0);
  }

  @Test
  void aBurstOfRequestsForOneNameCompletesInOrder() {
    ActorRef<Object> actor = system.spawn(ScriptedActor::new);
    List<Future<?>> lookups = new ArrayList<>();
    await(
        launch(
            me -> {
              for (int i = 0; i < CHAIN / 5; i++) {
                system.register("name", actor);
                lookups.add(system.lookup("name").onSuccess(ActorRef::release));
                system.unregister("name");
              }
            }));

    assertThat(lookups).hasSize(CHAIN / 5).allMatch(Future::succeeded);
    actor.release();
    untilLive(0);
  }

  static Stream<Named<Script>> calls() {
    return Stream.of(
        named("tell", me -> me.ref(0).tell("text")),
        named("hold", me -> me.hold(Future.succeededFuture())),
        named("stopSelf", ScriptedActor::stopSelf));
  }

  @ParameterizedTest
  @MethodSource("calls")
  void aStackOverflowAtAnyDepthOfACallLeavesTheSystemWorking(Script call) {
    // Classes are loaded with stack to spare, since a failure there would outlast this test.
    Script child = me -> me.kept.add(me.spawn(SPREAD, ScriptedActor::new));
    await(
        launch(
            me -> {
              child.run(me);
              call.run(me);
            }));

    await(
        launch(
            me -> {
              child.run(me);
              vertx.setTimer(1, id -> withLeastStack(me, call));
            }));

    assertLiveAfterCollecting(0);
  }

  @Test
  void aStackOverflowInAnAskOrAmongReferencesLeavesTheLoopAndCloseWorking() {
    ActorRef<Object> actor = system.spawn(ScriptedActor::new);
    actor.tell(script(me -> me.kept.add(me.spawn(SPREAD, ScriptedActor::new))));

    for (Script call :
        List.<Script>of(me -> me.ref(0).tell(me.ref(0)), me -> me.ref(0).ask(Ping::new))) {
      Promise<Void> returned = Promise.promise();
      actor.tell(call);
      actor.tell(
          script(
              me ->
                  vertx.setTimer(
                      1,
                      id -> {
                        withLeastStack(me, call);
                        returned.complete();
                      })));
      await(returned.future());
      assertThat(await(actor.<String>ask(Ping::new))).isEqualTo("pong");
    }

    await(system.close());
  }

  /** Uses the stack up, and makes the call at each depth on the way back until it fits. */
  @SuppressWarnings("InfiniteRecursion") // the overflow ends it
  private void withLeastStack(ScriptedActor me, Script call) {
    try {
      withLeastStack(me, call);
    } catch (StackOverflowError full) {
      try {
        call.run(me);
      } catch (Exception e) {
        errors.add(e);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anInterceptorThatThrowsStopsNoMessageAndNoClose(boolean inbound) {
    if (inbound) {
      vertx
          .eventBus()
          .addInboundInterceptor(
              delivery -> {
                throw thrown;
              });
    } else {
      vertx
          .eventBus()
          .addOutboundInterceptor(
              delivery -> {
                throw thrown;
              });
    }
    Promise<Object> answer = Promise.promise();

    launch(me -> me.<Object>spawn(SPREAD, ScriptedActor::new).ask(Ping::new).onComplete(answer));

    assertThat(await(answer.future())).isEqualTo("pong");
    untilLive(0);
    await(vertx.close());
    errors.removeIf(thrown::equals);
  }

  private static Future<Object> repeat(int left, Supplier<Future<?>> step) {
    return left == 0
        ? Future.succeededFuture("done")
        : step.get().compose(done -> repeat(left - 1, step));
  }

  /** Vert.x closes a named pool with its last verticle, and the pool then rejects every task. */
  private void onPoolThatThenCloses(Runnable calls) {
    Deployable caller =
        context -> {
          calls.run();
          return Future.succeededFuture();
        };
    DeploymentOptions options =
        new DeploymentOptions().setThreadingModel(ThreadingModel.WORKER).setWorkerPoolName("brief");
    await(vertx.undeploy(await(vertx.deployVerticle(caller, options))));
  }

  private void takeOnlyThrown() {
    await(system.close());
    assertThat(errors).containsOnly(thrown);
    errors.clear();
  }
}
