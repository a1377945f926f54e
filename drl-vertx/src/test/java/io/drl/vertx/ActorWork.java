package io.drl.vertx;

import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.ThreadingModel;
import org.junit.jupiter.api.AfterEach;

/** The base of tests that give an {@link Actor} some work and let go of it. */
abstract class ActorWork extends OneInstance {
  /** Work that the test lets end, once it has seen the actor kept for it. */
  final Promise<Void> gate = Promise.promise();

  /** Completed by the far side, when the work has reached the gate. */
  final Promise<Void> reached = Promise.promise();

  @AfterEach
  void noCallbackWasLate() {
    assertThat(system.statistics().getLateCallbacks()).isZero();
  }

  /** Spawns an actor that runs one script and that nothing refers to. */
  Future<StopCause> send(ThreadingModel model, Errand.Script script) {
    ActorRef<Object> errand = system.spawn(on(model), Errand::new);
    Future<StopCause> stopped = errand.stopped();
    errand.tell(script);
    errand.release();
    return stopped;
  }

  /**
   * Runs work in an actor that nothing else keeps. The actor must be awake in the callback of its
   * result, and then go without any help from the JVM's collector.
   */
  Object finishes(ThreadingModel model, Errand.Step work) {
    Promise<Object> outcome = Promise.promise();
    Future<StopCause> stopped = send(model, me -> report(me, work.run(me), outcome));
    Object result = await(outcome.future());
    assertCollected(stopped);
    return result;
  }

  /** The same for work that waits at the {@link #gate}, where no collection may take the actor. */
  Object finishesAfterGate(ThreadingModel model, Errand.Step work) {
    Promise<Object> outcome = Promise.promise();
    Future<StopCause> stopped = send(model, me -> report(me, work.run(me), outcome));
    assertKeptUntilGate(stopped);
    Object result = await(outcome.future());
    assertCollected(stopped);
    return result;
  }

  void assertKeptUntilGate(Future<StopCause> stopped) {
    await(reached.future());
    assertKept(stopped);
    gate.complete();
  }

  void assertKept(Future<StopCause> stopped) {
    await(system.collectNow());
    assertThat(stopped.isComplete()).as("stopped early").isFalse();
    assertThat(live()).isPositive();
  }

  void assertCollected(Future<StopCause> stopped) {
    try {
      assertThat(await(stopped)).isEqualTo(StopCause.COLLECTED);
    } catch (AssertionError kept) {
      throw new AssertionError(await(system.whyAlive("Errand")).toJson().encode(), kept);
    }
  }

  /** Passes on the result or the failure of some work, if the actor is awake for its callback. */
  static void report(Errand me, Future<?> work, Promise<Object> outcome) {
    work.onComplete(
        (result, failure) -> {
          try {
            me.requireAwake();
            outcome.complete(failure == null ? result : failure);
          } catch (IllegalStateException notAwake) {
            outcome.fail(notAwake);
          }
        });
  }

  /** Tells the test that the work is under way, and completes when the test lets it end. */
  Future<Void> atGate() {
    reached.tryComplete();
    return gate.future();
  }

  /** The same for blocking code. */
  String blockAtGate() {
    atGate().toCompletionStage().toCompletableFuture().join();
    return "done";
  }

  /**
   * The JVM is never asked to collect, so no actor goes because a pending future was found lost.
   */
  @Override
  DrlOptions options() {
    return new DrlOptions().setJvmCollectionBudget(0);
  }
}
