package io.drl.vertx.examples.manual;

import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.Actor;
import io.drl.vertx.ActorStop;
import io.drl.vertx.DeadLetter;
import io.drl.vertx.StopCause;
import io.drl.vertx.rxjava3.ActorRef;
import io.drl.vertx.rxjava3.ActorSystem;
import io.drl.vertx.rxjava3.RxActorVerticle;
import io.drl.vertx.rxjava3.RxAsyncActorVerticle;
import io.reactivex.rxjava3.core.Completable;
import io.reactivex.rxjava3.core.Flowable;
import io.reactivex.rxjava3.core.Single;
import io.reactivex.rxjava3.schedulers.Schedulers;
import io.reactivex.rxjava3.subjects.CompletableSubject;
import io.vertx.rxjava3.RxHelper;
import io.vertx.rxjava3.core.Vertx;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Runs the snippets of the RxJava page. */
@Timeout(30)
@SuppressWarnings("CheckReturnValue") // a held subscription ends with its actor
class RxJavaTest {
  private final Vertx vertx = Vertx.vertx();

  @AfterEach
  void close() {
    vertx.close().blockingAwait();
  }

  record Read(String path, ActorRef<String> replyTo) {}

  static class Shouter extends Actor<Read> {
    @Override
    protected void receive(Read read) {
      // snippet: rx-in-actor
      Vertx.newInstance(vertx)
          .fileSystem()
          .rxReadFile(read.path())
          .subscribe(text -> shout(text.toString(), read.replyTo()), read.replyTo()::fail);
      // end snippet
    }

    private void shout(String text, ActorRef<String> replyTo) {
      // snippet: rx-on-scheduler
      Single<String> loud =
          Single.fromCallable(() -> text.toUpperCase(Locale.ROOT)).subscribeOn(Schedulers.io());
      hold(loud.toCompletionStage()).onSuccess(replyTo::tell).onFailure(replyTo::fail);
      // end snippet
    }
  }

  @Test
  void anActorUsesRxWrappersAndHoldsOnlyASchedulersWork(@TempDir Path folder) throws IOException {
    String path = Files.writeString(folder.resolve("text"), "tea").toString();
    ActorSystem system = ActorSystem.of(vertx);
    ActorRef<Read> shouter = system.spawn(Shouter::new);
    Single<StopCause> stopped = shouter.stopped();
    Single<String> loud = shouter.ask(replyTo -> new Read(path, replyTo));
    shouter.release();
    assertThat(loud.blockingGet()).isEqualTo("TEA");
    assertThat(stopped.blockingGet()).isEqualTo(StopCause.COLLECTED);
    assertThat(system.statistics().getLateCallbacks()).isZero();
  }

  // snippet: rx-actor
  record Sample(int count, ActorRef<List<Long>> replyTo) {}

  static class Sampler extends RxActorVerticle<Sample> {
    @Override
    protected void receive(Sample sample) {
      hold(Flowable.interval(10, TimeUnit.MILLISECONDS).take(sample.count()))
          .toList()
          .subscribe(sample.replyTo()::tell);
    }
  }

  // end snippet

  @Test
  void aHeldFlowableOutlivesTheLastReference() {
    ActorSystem system = ActorSystem.of(vertx);
    ActorRef<Sample> sampler = system.spawn(Sampler::new);
    Single<List<Long>> ticks = sampler.ask(replyTo -> new Sample(3, replyTo));
    sampler.release(); // now, so that only the subscription keeps it
    assertThat(ticks.blockingGet()).containsExactly(0L, 1L, 2L);
  }

  static class Patient extends RxActorVerticle<Sample> {
    @Override
    protected void receive(Sample sample) {
      ActorRef<Sample> sampler = rxSpawn(Sampler::new);
      // snippet: rx-chain
      hold(sampler
              .<List<Long>>rxAsk(replyTo -> new Sample(1, replyTo))
              .delay(5, TimeUnit.MILLISECONDS, RxHelper.scheduler(context))
              .flatMap(first -> sampler.<List<Long>>rxAsk(replyTo -> new Sample(2, replyTo))))
          .subscribe(sample.replyTo()::tell);
      // end snippet
    }
  }

  @Test
  void aChainIsHeldAsAWholeAndItsStopsAreAFlowable() throws InterruptedException {
    ActorSystem system = ActorSystem.of(vertx);
    // snippet: rx-streams
    Flowable<ActorStop> stops = system.stops().toFlowable();
    Flowable<DeadLetter> deadLetters = system.deadLetters().toFlowable();
    // end snippet
    var causes = stops.map(ActorStop::cause).take(2).test();
    var letters = deadLetters.test();
    ActorRef<Sample> patient = system.spawn(Patient::new);
    Single<List<Long>> ticks = patient.ask(replyTo -> new Sample(0, replyTo));
    patient.release();
    assertThat(ticks.blockingGet()).containsExactly(0L, 1L);
    causes.await().assertResult(StopCause.COLLECTED, StopCause.COLLECTED);
    letters.assertEmpty();
  }

  private final List<Integer> stored = new CopyOnWriteArrayList<>();

  private Completable store(int reading) {
    return Completable.fromAction(() -> stored.add(reading)).subscribeOn(Schedulers.io());
  }

  class Recorder extends RxAsyncActorVerticle<Integer> {
    @Override
    protected Completable rxHandle(Integer reading) {
      return store(reading);
    }
  }

  @Test
  void aFlowableIsPipedIntoAnActor() {
    ActorRef<Integer> recorder = ActorSystem.of(vertx).spawn(Recorder::new);
    Flowable<Integer> readings = Flowable.range(1, 3);
    // snippet: rx-pipe
    CompletableSubject done = CompletableSubject.create();
    readings.subscribe(
        recorder
            .writeStream()
            .toSubscriber()
            .onError(done::onError)
            .onWriteStreamError(done::onError)
            .onWriteStreamEndError(done::onError)
            .onWriteStreamEnd(done::onComplete));
    // end snippet
    done.blockingAwait();
    assertThat(stored).containsExactly(1, 2, 3);
  }
}
