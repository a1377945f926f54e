package io.drl.vertx.rxjava3;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.drl.vertx.FailurePolicy;
import io.drl.vertx.NoReplyException;
import io.drl.vertx.SpawnOptions;
import io.drl.vertx.StopCause;
import io.reactivex.rxjava3.core.Completable;
import io.reactivex.rxjava3.core.Flowable;
import io.reactivex.rxjava3.core.Single;
import io.reactivex.rxjava3.processors.PublishProcessor;
import io.reactivex.rxjava3.schedulers.Schedulers;
import io.reactivex.rxjava3.subjects.CompletableSubject;
import io.reactivex.rxjava3.subscribers.TestSubscriber;
import io.vertx.core.ThreadingModel;
import io.vertx.rxjava3.core.streams.WriteStream;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Failed asks, write streams, keys, watches and restarts through the Rx API. */
class RxPatternsTest extends RxInstance {
  private static final int ITEMS = 20_000;

  /** What Vert.x's subscriber requests at a time, and so may write to a full queue. */
  private static final int REQUESTED = 16;

  private final CompletableSubject gate = CompletableSubject.create();
  private final CompletableSubject piped = CompletableSubject.create();
  private final Queue<Object> handled = new ConcurrentLinkedQueue<>();

  /** Handles nothing until the gate opens, and fails if the gate does. */
  final class Sink extends RxAsyncActorVerticle<Integer> {
    @Override
    protected Completable rxHandle(Integer item) {
      return gate.doOnComplete(() -> handled.add(item));
    }
  }

  /** Scripted, and records the notices of its watches. */
  final class Watcher extends Scripted {
    @Override
    protected void receive(Object message) throws Exception {
      if (message instanceof String notice) {
        handled.add(notice);
      } else {
        super.receive(message);
      }
    }
  }

  private <T> void pipe(Flowable<T> source, WriteStream<T> stream) {
    source.subscribe(
        stream
            .toSubscriber()
            .onWriteStreamEnd(piped::onComplete)
            .onWriteStreamError(piped::onError)
            .onWriteStreamEndError(piped::onError));
  }

  private void assertAllHandledInOrder() {
    piped.blockingAwait();
    assertThat(List.copyOf(handled)).isEqualTo(IntStream.range(0, ITEMS).boxed().toList());
    assertThat(system.statistics().getDeadLetters()).isZero();
  }

  @Test
  void failFailsTheAskWithItsCause() {
    Throwable cause = new ArithmeticException();
    ActorRef<Ping> actor =
        system.spawn(
            () ->
                new RxActorVerticle<Ping>() {
                  @Override
                  protected void receive(Ping ping) {
                    ping.replyTo().fail(cause);
                  }
                });
    assertThatThrownBy(actor.<String>rxAsk(Ping::new)::blockingGet).isSameAs(cause);
  }

  @Test
  void aPipedFlowableWaitsForTheTarget() {
    ActorRef<Integer> sink = system.spawn(Sink::new);
    AtomicInteger emitted = new AtomicInteger();
    pipe(Flowable.range(0, ITEMS).doOnNext(item -> emitted.incrementAndGet()), sink.writeStream());
    sink.release();
    assertThat(liveAfterCollecting()).isEqualTo(1);
    assertThat(emitted).hasValueBetween(1, 1_024 + REQUESTED);
    gate.onComplete();
    assertAllHandledInOrder();
    until(() -> live() == 0);
  }

  @Test
  void anActorPipesAHeldFlowableAndBothAreThenCollected() {
    gate.onComplete();
    ActorRef<Object> writer = system.spawn(Scripted::new);
    Flowable<Integer> source = Flowable.range(0, ITEMS).subscribeOn(Schedulers.computation());
    writer.tell((Script) me -> pipe(me.hold(source), me.rxSpawn(Sink::new).writeStream()));
    writer.release();
    assertAllHandledInOrder();
    until(() -> live() == 0);
  }

  @Test
  void aQueueWithRoomForOneRequestFitsABoundedMailbox() {
    ActorRef<Integer> sink = system.spawn(new SpawnOptions().setMailboxCapacity(40), Sink::new);
    pipe(Flowable.range(0, ITEMS), sink.writeStream().setWriteQueueMaxSize(40 - REQUESTED));
    assertThat(liveAfterCollecting()).isEqualTo(1);
    gate.onComplete();
    assertAllHandledInOrder();
  }

  @Test
  void aPipeFailsAndCancelsItsSourceWhenTheTargetStops() {
    ActorRef<Integer> sink =
        system.spawn(new SpawnOptions().setOnFailure(FailurePolicy.STOP), Sink::new);
    PublishProcessor<Integer> source = PublishProcessor.create();
    pipe(source, sink.writeStream());
    gate.onError(new ArithmeticException());
    source.onNext(1);
    assertThatThrownBy(piped::blockingAwait).isInstanceOf(NoReplyException.class);
    assertThat(source.hasSubscribers()).isFalse();
    assertThat(errors.remove()).isInstanceOf(ArithmeticException.class);
  }

  @Test
  void getOrSpawnGivesOneActorForAKeyAndItsLazyFormWaitsForASubscriber() {
    system.registerActorType("cart", new SpawnOptions(), Scripted::new);
    Single<ActorRef<Object>> lazy = system.rxGetOrSpawn("cart", "ann");
    assertThat(liveAfterCollecting()).isZero();

    ActorRef<Object> first = lazy.blockingGet();
    ActorRef<Object> second = lazy.blockingGet();
    assertThat(second).isEqualTo(first);
    first.release();
    assertThat(second.<String>ask(Ping::new).blockingGet()).isEqualTo("pong");
    assertThat(system.getOrSpawn("cart", "ann").blockingGet()).isEqualTo(second);
    assertThat(system.getOrSpawn("cart", "bob").blockingGet()).isNotEqualTo(second);
    assertThat(system.statistics().getKeys()).isEqualTo(2);
    assertThatThrownBy(system.rxGetOrSpawn("absent", "ann")::blockingGet)
        .hasMessageContaining("absent");
  }

  @Test
  void aWatchOnAnRxReferenceFiresUnlessItIsCancelled() {
    ActorRef<Object> watcher = system.spawn(Watcher::new);
    watcher.tell(
        (Script)
            me -> {
              ActorRef<Object> cancelled = me.rxSpawn(Scripted::new);
              ActorRef<Object> watched = me.rxSpawn(Scripted::new);
              me.watch(cancelled, cause -> "cancelled");
              me.watch(watched, cause -> "watched " + cause);
              me.unwatch(cancelled);
              cancelled.tell((Script) Scripted::quit);
              watched.tell((Script) Scripted::quit);
            });
    until(() -> !handled.isEmpty() && live() == 1);
    assertThat(watcher.<String>ask(Ping::new).blockingGet()).isEqualTo("pong");
    assertThat(handled).containsExactly("watched STOPPED");
    watcher.release();
  }

  @ParameterizedTest
  @EnumSource(names = {"EVENT_LOOP", "WORKER"})
  void aRestartDisposesWhatTheOldInstanceHolds(ThreadingModel model) {
    ActorRef<Object> actor =
        system.spawn(
            new SpawnOptions().setThreadingModel(model).setOnFailure(FailurePolicy.RESTART),
            Scripted::new);
    Single<StopCause> stopped = actor.stopped();
    PublishProcessor<Integer> source = PublishProcessor.create();
    TestSubscriber<Integer> before = new TestSubscriber<>();
    TestSubscriber<Integer> after = new TestSubscriber<>();
    actor.tell((Script) me -> me.hold(source).subscribe(before));
    actor.tell(
        (Script)
            me -> {
              throw new ArithmeticException();
            });
    assertThat(actor.<String>ask(Ping::new).blockingGet()).isEqualTo("pong");
    assertThat(source.hasSubscribers()).isFalse();
    assertThat(errors.remove()).isInstanceOf(ArithmeticException.class);

    actor.tell((Script) me -> me.hold(source).subscribe(after));
    actor.release();
    until(source::hasSubscribers);
    source.onNext(7);
    source.onComplete();
    assertThat(stopped.blockingGet()).isEqualTo(StopCause.COLLECTED);
    before.assertEmpty();
    after.assertResult(7);
  }
}
