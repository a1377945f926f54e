package io.drl.vertx;

import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.AsyncResult;
import io.vertx.core.DeploymentOptions;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.ThreadingModel;
import io.vertx.core.Timer;
import io.vertx.core.Vertx;
import io.vertx.core.WorkerExecutor;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.eventbus.Message;
import io.vertx.core.eventbus.MessageConsumer;
import io.vertx.core.file.FileSystem;
import io.vertx.core.file.OpenOptions;
import io.vertx.core.shareddata.Lock;
import io.vertx.core.shareddata.SharedData;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** An Actor stays for each future and task on its context, and no longer. */
class FutureWorkTest extends ActorWork {
  @TempDir Path folder;

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void aChainOfTimers(ThreadingModel model) {
    finishes(
        model,
        me ->
            me.vertx
                .timer(20)
                .compose(due -> me.vertx.timer(20))
                .compose(due -> me.vertx.timer(1)));
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void aTimerUntilItIsCancelled(ThreadingModel model) {
    Object outcome =
        finishesAfterGate(
            model,
            me -> {
              Timer timer = me.vertx.timer(1, TimeUnit.HOURS);
              atGate().onSuccess(open -> timer.cancel());
              return timer;
            });
    assertThat(outcome).isInstanceOf(CancellationException.class);
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void blockingWork(ThreadingModel model) {
    assertThat(finishesAfterGate(model, me -> me.vertx.executeBlocking(this::blockAtGate)))
        .isEqualTo("done");
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void blockingWorkOnTheContextFieldWithNoCallback(ThreadingModel model) {
    Future<StopCause> stopped =
        send(model, me -> me.context.executeBlocking(this::blockAtGate, false));
    assertKeptUntilGate(stopped);
    assertCollected(stopped);
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void orderedBlockingWorkKeepsItsOrder(ThreadingModel model) {
    List<Integer> order = new CopyOnWriteArrayList<>();
    finishes(
        model,
        me ->
            Future.all(
                IntStream.range(0, 200)
                    .mapToObj(i -> me.vertx.executeBlocking(() -> order.add(i)))
                    .toList()));
    assertThat(order).hasSize(200).isSorted();
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void workThatStartBeginsAndDoesNotReturn(ThreadingModel model) {
    Promise<Object> outcome = Promise.promise();
    ActorRef<Object> errand =
        system.spawn(
            on(model),
            () ->
                Errand.starting(
                    me -> {
                      report(me, me.vertx.executeBlocking(this::blockAtGate), outcome);
                      return Future.succeededFuture();
                    }));
    Future<StopCause> stopped = errand.stopped();
    errand.release();
    assertKeptUntilGate(stopped);
    assertThat(await(outcome.future())).isEqualTo("done");
    assertCollected(stopped);
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void anUnorderedCallOfItsOwnWorkerExecutor(ThreadingModel model) {
    assertThat(
            finishesAfterGate(model, me -> executor(me).executeBlocking(this::blockAtGate, false)))
        .isEqualTo("done");
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void anOrderedCallOfItInsideHold(ThreadingModel model) {
    assertThat(
            finishesAfterGate(
                model, me -> me.hold(() -> executor(me).executeBlocking(this::blockAtGate))))
        .isEqualTo("done");
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void withoutHoldThatCallFailsAtOnceAndNamesTheRemedy(ThreadingModel model) {
    try (Warnings warnings = new Warnings()) {
      assertCollected(send(model, me -> executor(me).executeBlocking(() -> 1)));
      assertThat(takeError()).hasMessageContaining("WrapThisCallInHoldSupplier");
      assertThat(warnings.containing("hold(() -> executor.executeBlocking(...))")).hasSize(1);
    }
  }

  private static WorkerExecutor executor(Errand me) {
    WorkerExecutor executor = me.vertx.createSharedWorkerExecutor("errands", 1);
    me.kept = executor;
    return executor;
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void filesWholeAndStreamed(ThreadingModel model) {
    String from = folder.resolve("from").toString();
    String to = folder.resolve("to").toString();
    Object length =
        finishes(
            model,
            me -> {
              FileSystem files = me.vertx.fileSystem();
              return files
                  .writeFile(from, Buffer.buffer(new byte[300_000]))
                  .compose(written -> files.open(from, new OpenOptions()))
                  .compose(
                      source ->
                          files
                              .open(to, new OpenOptions())
                              .compose(source::pipeTo)
                              .eventually(source::close))
                  .compose(copied -> files.readFile(to))
                  .map(Buffer::length);
            });
    assertThat(length).isEqualTo(300_000);
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void aLockThatAnotherHas(ThreadingModel model) {
    Lock taken = await(vertx.sharedData().getLock("lock"));
    finishesAfterGate(
        model,
        me -> {
          Future<Lock> lock = me.vertx.sharedData().getLockWithTimeout("lock", 600_000);
          atGate().onSuccess(open -> taken.release());
          return lock.onSuccess(Lock::release);
        });
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void sharedMapsAndCounters(ThreadingModel model) {
    Object sum =
        finishes(
            model,
            me -> {
              SharedData data = me.vertx.sharedData();
              return data.<String, Long>getAsyncMap("map")
                  .compose(map -> map.put("key", 2L, 3_600_000).compose(put -> map.get("key")))
                  .compose(
                      two -> data.getCounter("counter").compose(counter -> counter.addAndGet(two)));
            });
    assertThat(sum).isEqualTo(2L);
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void tasksGivenToRunOnContext(ThreadingModel model) {
    Promise<Object> outcome = Promise.promise();
    Future<StopCause> stopped = send(model, me -> countDown(me, 1_000, outcome));
    await(outcome.future());
    assertCollected(stopped);
  }

  private static void countDown(Errand me, int left, Promise<Object> outcome) {
    if (left == 0) {
      report(me, Future.succeededFuture(), outcome);
    } else {
      (left % 2 == 0 ? me.context : Vertx.currentContext())
          .runOnContext(task -> countDown(me, left - 1, outcome));
    }
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void aStageGivenToHold(ThreadingModel model) {
    IOException failure = new IOException("planned");
    Object outcome =
        finishesAfterGate(
            model,
            me ->
                me.hold(
                    atGate()
                        .toCompletionStage()
                        .thenCompose(open -> CompletableFuture.failedStage(failure))));
    assertThat(outcome).isSameAs(failure);
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void aStageThatIsGivenTheContext(ThreadingModel model) {
    finishesAfterGate(
        model, me -> Future.fromCompletionStage(atGate().toCompletionStage(), me.context));
  }

  static Stream<Arguments> waysToWaitForAnotherFuture() {
    Map<String, BiFunction<Future<Void>, Supplier<Future<Void>>, Future<?>>> ways =
        Map.of(
            "compose", (first, next) -> first.compose(done -> next.get()),
            "map and compose",
                (first, next) ->
                    first.map(1).otherwise(2).expecting(one -> one == 1).compose(one -> next.get()),
            "recover",
                (first, next) ->
                    first
                        .<Void>compose(done -> Future.failedFuture("planned"))
                        .recover(failure -> next.get()),
            "transform",
                (first, next) ->
                    first
                        .timeout(1, TimeUnit.HOURS)
                        .transform((AsyncResult<Void> outcome) -> next.get()),
            "eventually", Future::eventually);
    return allThreadingModels()
        .flatMap(
            model ->
                ways.entrySet().stream()
                    .map(way -> Arguments.of(model, Named.of(way.getKey(), way.getValue()))));
  }

  @ParameterizedTest
  @MethodSource("waysToWaitForAnotherFuture")
  void aFutureFromElsewhereThatAChainWaitsFor(
      ThreadingModel model, BiFunction<Future<Void>, Supplier<Future<Void>>, Future<?>> way) {
    finishesAfterGate(model, me -> way.apply(me.vertx.timer(1), this::atGate));
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void theSameAfterAFutureThatWasCompleteAtOnce(ThreadingModel model) {
    finishesAfterGate(
        model, me -> me.vertx.sharedData().getLocalAsyncMap("map").compose(map -> atGate()));
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void workThatBeginsInAPeriodicTimerThatThenEnds(ThreadingModel model) {
    Promise<Object> outcome = Promise.promise();
    Future<StopCause> stopped =
        send(
            model,
            me ->
                me.vertx.setPeriodic(
                    5,
                    timer -> {
                      me.vertx.cancelTimer(timer);
                      report(me, me.vertx.executeBlocking(this::blockAtGate), outcome);
                    }));
    assertKeptUntilGate(stopped);
    assertThat(await(outcome.future())).isEqualTo("done");
    assertCollected(stopped);
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void workThatBeginsInAConsumerThatThenEnds(ThreadingModel model) {
    Promise<Object> outcome = Promise.promise();
    Future<StopCause> stopped =
        send(
            model,
            me -> {
              MessageConsumer<String> consumer = me.vertx.eventBus().consumer("once");
              me.kept = consumer;
              consumer.handler(
                  message -> {
                    consumer.unregister();
                    report(me, me.vertx.executeBlocking(this::blockAtGate), outcome);
                  });
              me.vertx.eventBus().send("once", "go");
            });
    assertKeptUntilGate(stopped);
    assertThat(await(outcome.future())).isEqualTo("done");
    assertCollected(stopped);
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void aConsumerThatIsNeverRegisteredKeepsNothing(ThreadingModel model) {
    assertCollected(send(model, me -> me.kept = me.vertx.eventBus().consumer("never")));
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void aRequestOnTheEventBus(ThreadingModel model) {
    await(
        vertx
            .eventBus()
            .consumer("slow", message -> atGate().onSuccess(open -> message.reply("ok")))
            .completion());
    assertThat(
            finishesAfterGate(
                model, me -> me.vertx.eventBus().request("slow", "").map(Message::body)))
        .isEqualTo("ok");
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void theFutureOfStoppedKeepsNeitherActor(ThreadingModel model) {
    assertCollected(
        send(
            model,
            me -> {
              ActorRef<Object> child = me.spawn(Errand::new);
              me.kept = child;
              child.stopped().onSuccess(cause -> me.received.add(cause));
            }));
    untilLive(0);
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void aFutureThatNothingCanCompleteKeepsItUntilTheJvmFindsThat(ThreadingModel model) {
    AtomicReference<CompletableFuture<Void>> stage =
        new AtomicReference<>(new CompletableFuture<>());
    Future<StopCause> stopped = send(model, me -> me.hold(stage.get()).map(done -> me.self()));
    assertKept(stopped);
    stage.set(null);
    await(system.collectNow());
    assertCollected(stopped);
  }

  @Test
  void theJvmIsAskedToLookForSuchAFuture() {
    reopen(new DrlOptions());
    assertCollected(
        send(
            ThreadingModel.EVENT_LOOP,
            me -> Future.fromCompletionStage(new CompletableFuture<>(), me.context)));
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void aRootCountsItsFuturesInStop(ThreadingModel model) {
    Promise<Object> outcome = Promise.promise();
    Errand root =
        Errand.starting(
            me -> {
              me.kept = me.spawn(ScriptedActor::new);
              me.vertx.timer(1, TimeUnit.HOURS);
              return me.vertx.timer(1);
            });
    root.onStop =
        me -> {
          @SuppressWarnings("unchecked")
          ActorRef<Object> child = (ActorRef<Object>) me.kept;
          return me.vertx
              .timer(20)
              .compose(due -> child.<String>ask(ScriptedActor.Ping::new))
              .onComplete(outcome::complete, outcome::fail);
        };
    await(
        vertx.undeploy(
            await(vertx.deployVerticle(root, new DeploymentOptions().setThreadingModel(model)))));
    assertThat(await(outcome.future())).isEqualTo("pong");
    untilLive(0);
  }

  @Test
  void whyAliveNamesTheFutureAndWithDebugItsLine() {
    reopen(options().setDebug(true));
    Future<StopCause> stopped = send(ThreadingModel.EVENT_LOOP, this::block);
    await(reached.future());
    for (int age = 0; age < 2; age++) {
      KeepAlive why = await(system.whyAlive("Errand"));
      assertThat(why.keeper()).isEqualTo(Keeper.HOLD);
      assertThat(why.detail()).isEqualTo("It waits for the future of executeBlocking().");
      assertThat(why.origin()).startsWith("io.drl.vertx.FutureWorkTest.block(FutureWorkTest.java:");
      assertKept(stopped);
    }
    gate.complete();
    assertCollected(stopped);
  }

  private void block(Errand me) {
    me.vertx.executeBlocking(this::blockAtGate);
  }
}
