package io.drl.vertx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.ThreadingModel;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Keyed actors whose state is in a store that is slow, fails or is written by another. */
class DurableActorTest extends OneInstance {

  private static final String TYPE = "counter";

  record Count(long value, String note) {}

  sealed interface Command {}

  record Add(ActorRef<Long> replyTo) implements Command {}

  record Get(ActorRef<Long> replyTo) implements Command {}

  record Delete(ActorRef<Long> replyTo) implements Command {}

  record Put(Count next, ActorRef<Long> replyTo) implements Command {}

  /** Saves twice from a timer's callback, and then stops without waiting. */
  record AddTwoLaterAndQuit() implements Command {}

  record AddAfter(Future<Void> due, ActorRef<Long> replyTo) implements Command {}

  private final StateStore data = StateStore.inMemory();
  private final AtomicInteger loads = new AtomicInteger();
  private final AtomicInteger saves = new AtomicInteger();
  private final Queue<StopCause> stops = new ConcurrentLinkedQueue<>();
  private volatile Future<Void> beforeLoad = Future.succeededFuture();
  private volatile Future<Void> afterSave = Future.succeededFuture();
  private volatile boolean savesInStop;
  private volatile boolean throwsInStop;
  private volatile boolean savesInStart;

  /** The data behind a link that the test can hold up or break. */
  private final StateStore store =
      new StateStore() {
        @Override
        public Future<Stored> load(String type, String key) {
          loads.incrementAndGet();
          return beforeLoad.compose(up -> data.load(type, key));
        }

        @Override
        public Future<Void> save(String type, String key, Stored next) {
          Future<Void> answer = afterSave;
          return data.save(type, key, next)
              .andThen(written -> saves.incrementAndGet())
              .compose(written -> answer);
        }
      };

  private final class Counter extends DurableActor<Command, Count> {
    Counter() {
      super(store, Count.class, new Count(0, ""));
    }

    @Override
    protected void receive(Command command) {
      if (command instanceof Add add) {
        persist(new Count(state().value + 1, ""))
            .onSuccess(saved -> add.replyTo.tell(state().value));
      } else if (command instanceof AddAfter add) {
        hold(add.due).onSuccess(due -> receive(new Add(add.replyTo)));
      } else if (command instanceof Get get) {
        get.replyTo.tell(state().value);
      } else if (command instanceof Put put) {
        persist(put.next).onSuccess(saved -> put.replyTo.tell(state().value));
      } else if (command instanceof Delete delete) {
        deleteState().onSuccess(deleted -> delete.replyTo.tell(state().value));
      } else {
        vertx
            .timer(1)
            .onSuccess(
                later -> {
                  long before = state().value;
                  persist(new Count(before + 1, ""));
                  persist(new Count(before + 2, ""));
                  stopSelf();
                });
      }
    }

    @Override
    public Future<?> start() {
      if (savesInStart) {
        persist(new Count(0, "started"));
      }
      return Future.succeededFuture();
    }

    @Override
    public Future<?> stop() {
      stops.add(stopCause());
      if (savesInStop) {
        persist(new Count(-1, "stopped"));
      }
      if (throwsInStop) {
        throw new IllegalStateException("In stop()");
      }
      return Future.succeededFuture();
    }
  }

  private ActorRef<Command> counter(SpawnOptions options) {
    system.registerKeyedType(TYPE, new KeyOptions().setSpawnOptions(options), key -> new Counter());
    return system.keyRef(TYPE, "ada");
  }

  private ActorRef<Command> counter() {
    return counter(new SpawnOptions());
  }

  private StateStore.Stored stored() {
    return await(data.load(TYPE, "ada"));
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void eachMessageSeesTheStateThatTheLastHasSaved(ThreadingModel model) {
    ActorRef<Command> ada = counter(on(model));

    List<Future<Long>> answers = IntStream.range(0, 500).mapToObj(i -> ada.ask(Add::new)).toList();

    assertThat(answers.stream().map(OneInstance::await))
        .containsExactlyElementsOf(LongStream.rangeClosed(1, 500).boxed().toList());
    assertThat(stored()).isEqualTo(new StateStore.Stored(500, "{\"value\":500,\"note\":\"\"}"));
    assertThat(loads).hasValue(1);
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void messagesAndTheStopWaitForSavesThatACallbackBegins(ThreadingModel model) {
    ActorRef<Command> ada = counter(on(model));
    Promise<Void> confirmed = Promise.promise();
    afterSave = confirmed.future();
    ada.tell(new AddTwoLaterAndQuit());
    until(() -> saves.get() == 1);
    Future<Long> answer = ada.ask(Get::new);
    until(() -> system.statistics().getKeyBacklog() + system.statistics().getMailboxBacklog() > 0);
    assertThat(stops).isEmpty();

    confirmed.complete();

    assertThat(await(answer)).isEqualTo(2);
    assertThat(stops).containsExactly(StopCause.STOPPED);
    assertThat(loads).hasValue(2);
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void aSaveWithAnUnknownOutcomeFailsItsAskAndTheSuccessorLoadsAgain(ThreadingModel model) {
    ActorRef<Command> ada = counter(on(model).setOnFailure(FailurePolicy.RESTART));
    Promise<Void> confirmed = Promise.promise();
    afterSave = confirmed.future();
    Future<Long> first = ada.ask(Add::new);
    Future<Long> second = ada.ask(Add::new);
    until(() -> saves.get() == 1);
    afterSave = Future.succeededFuture();

    confirmed.fail("The connection broke.");

    assertThat(failureOf(first)).hasRootCauseMessage("The connection broke.");
    assertThat(((NoReplyException) first.cause()).isUndelivered()).isFalse();
    assertThat(await(second)).isEqualTo(2);
    assertThat(stops).containsExactly(StopCause.FAILED);
    assertThat(takeError()).hasMessage("The connection broke.");
  }

  @Test
  void aStaleActorOverwritesNothing() {
    ActorRef<Command> ada = counter();
    await(ada.ask(Add::new));
    await(data.save(TYPE, "ada", new StateStore.Stored(2, "{\"value\":40}")));

    assertThat(failureOf(ada.ask(Add::new))).hasCauseInstanceOf(StaleStateException.class);

    assertThat(await(ada.ask(Add::new))).isEqualTo(41);
    assertThat(takeError()).isInstanceOf(StaleStateException.class);
  }

  @Test
  void loadingIsTriedAgainWhileMessagesWait() {
    beforeLoad = Future.failedFuture("The store is down.");
    Future<Long> answer = counter().ask(Add::new);
    until(() -> loads.get() >= 3);

    beforeLoad = Future.succeededFuture();

    assertThat(await(answer)).isOne();
    assertThat(system.statistics().getSpawned()).isOne();
  }

  @Test
  void loadingEndsWhenTheLastMessageHasTimedOut() {
    beforeLoad = Future.failedFuture("The store is down.");

    assertThat(failureOf(counter().ask(Add::new, 50))).isInstanceOf(TimeoutException.class);

    assertThat(takeError()).hasRootCauseMessage("The store is down.");
    untilLive(0);
    assertThat(saves).hasValue(0);
  }

  @Test
  void stateThatCannotBeReadFailsItsKeyAndStays() {
    StateStore.Stored broken = new StateStore.Stored(1, "{\"value\":\"many\"}");
    await(data.save(TYPE, "ada", broken));

    assertThat(failureOf(counter().ask(Add::new)))
        .hasMessageContainingAll("counter/ada", "Count.value", "a string");

    assertThat(takeError()).hasMessageContaining("cannot be read");
    assertThat(stored()).isEqualTo(broken);
    assertThat(await(system.<Command>keyRef(TYPE, "bob").ask(Add::new))).isOne();
  }

  @Test
  void aStateThatIsTooLargeIsRefusedAndTheOldOneStays() {
    ActorRef<Command> ada = counter();
    await(ada.ask(Add::new));

    Future<Long> refused =
        ada.ask(replyTo -> new Put(new Count(7, "x".repeat(StateStore.MAX_STATE_BYTES)), replyTo));

    assertThat(failureOf(refused)).hasMessageContaining("more than 1048576 bytes");
    assertThat(takeError()).isInstanceOf(IllegalArgumentException.class);
    assertThat(await(ada.ask(Get::new))).isOne();
    assertThat(saves).hasValue(1);
  }

  @Test
  void aDeletionGivesTheInitialStateAndKeepsTheVersion() {
    ActorRef<Command> ada = counter();
    await(ada.ask(Add::new));

    assertThat(await(ada.ask(Delete::new))).isZero();

    assertThat(stored()).isEqualTo(new StateStore.Stored(2, null));
    assertThat(await(ada.ask(Add::new))).isOne();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void closingWaitsForASaveThatStopBegins(boolean thenThrows) {
    throwsInStop = thenThrows;
    await(counter().ask(Add::new));
    Promise<Void> confirmed = Promise.promise();
    afterSave = confirmed.future();
    savesInStop = true;

    Future<Void> closed = system.close();
    until(() -> saves.get() == 2);
    assertThat(live()).isOne();
    assertThat(errors).isEmpty();
    confirmed.complete();
    await(closed);
    if (thenThrows) {
      assertThat(takeError()).hasMessage("In stop()");
    }
    assertThat(stored().json()).contains("stopped");
  }

  @Test
  void itNeedsAKeyAndALoadedState() {
    assertThat(await(system.spawn(Counter::new).stopped())).isEqualTo(StopCause.FAILED);
    assertThat(takeError()).hasMessageContaining("registerKeyedType()");
    assertThatThrownBy(() -> new Counter().state()).hasMessageContaining("start()");
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void aCallbackCannotUndoASaveThatIsUnderWay(ThreadingModel model) {
    ActorRef<Command> ada = counter(on(model));
    Promise<Void> due = Promise.promise();
    Promise<Void> confirmed = Promise.promise();
    afterSave = confirmed.future();
    Future<Long> late = ada.ask(replyTo -> new AddAfter(due.future(), replyTo));
    Future<Long> first = ada.ask(Add::new);
    until(() -> saves.get() == 1);

    due.complete();

    assertThat(failureOf(late)).hasMessageContaining("would undo the earlier change");
    confirmed.complete();
    assertThat(await(first)).isOne();
    assertThat(await(ada.ask(Add::new))).isEqualTo(2);
    assertThat(stops).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void aFailedSaveFailsTheAskWhoseCallbackBeganIt(ThreadingModel model) {
    ActorRef<Command> ada = counter(on(model));
    Promise<Void> due = Promise.promise();
    Future<Long> late = ada.ask(replyTo -> new AddAfter(due.future(), replyTo));
    await(ada.ask(Get::new));
    afterSave = Future.failedFuture("The disk is full.");

    due.complete();

    assertThat(failureOf(late)).hasRootCauseMessage("The disk is full.");
    assertThat(takeError()).hasMessage("The disk is full.");
  }

  @Test
  void aSaveThatStartBeginsAndThatFailsFailsTheStart() {
    savesInStart = true;
    afterSave = Future.failedFuture("The disk is full.");

    assertThat(failureOf(counter().ask(Get::new))).hasRootCauseMessage("The disk is full.");

    untilLive(0);
    assertThat(saves).hasValue(1);
    assertThat(errors).isNotEmpty().allMatch(error -> error.getMessage().contains("disk"));
    errors.clear();
  }

  @Test
  void aStoreThatNeverAnswersDoesNotBlockTheKey() {
    system.registerKeyedType(TYPE, new KeyOptions().setStoreTimeout(50), key -> new Counter());
    ActorRef<Command> ada = system.keyRef(TYPE, "ada");
    beforeLoad = Promise.<Void>promise().future();
    afterSave = Promise.<Void>promise().future();
    Future<Long> unknown = ada.ask(Add::new);
    until(() -> loads.get() >= 2);

    beforeLoad = Future.succeededFuture();

    assertThat(failureOf(unknown)).hasMessageContainingAll("counter/ada", "storeTimeout");
    assertThat(takeError()).isInstanceOf(TimeoutException.class);
    assertThat(await(ada.ask(Get::new))).isOne();
  }
}
