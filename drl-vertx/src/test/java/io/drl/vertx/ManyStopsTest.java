package io.drl.vertx;

import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/**
 * Thousands of actors that save to one slow store, which takes longer in all than the stopTimeout.
 */
class ManyStopsTest extends OneInstance {

  private static final int ACTORS = 2_000;

  private final ExecutorService store = Executors.newSingleThreadExecutor();
  private final AtomicInteger saved = new AtomicInteger();
  private final AtomicInteger saving = new AtomicInteger();
  private final AtomicInteger mostSaving = new AtomicInteger();

  @Override
  DrlOptions options() {
    return new DrlOptions().setStopTimeout(1_500);
  }

  @AfterEach
  void closeStore() {
    store.shutdownNow();
  }

  private final class Saver extends Actor<ActorRef<String>> {
    @Override
    protected void receive(ActorRef<String> replyTo) {
      replyTo.tell("here");
    }

    @Override
    public Future<?> stop() {
      mostSaving.accumulateAndGet(saving.incrementAndGet(), Math::max);
      return Future.fromCompletionStage(
          CompletableFuture.runAsync(
              () -> {
                LockSupport.parkNanos(1_000_000);
                saving.decrementAndGet();
                saved.incrementAndGet();
              },
              store));
    }
  }

  private void askEach(Function<String, Future<ActorRef<ActorRef<String>>>> find) {
    await(
        Future.all(
            IntStream.range(0, ACTORS)
                .mapToObj(
                    key ->
                        find.apply("key-" + key)
                            .compose(
                                saver ->
                                    saver
                                        .<String>ask(replyTo -> replyTo)
                                        .onComplete(answered -> saver.release())))
                .toList()));
  }

  private void assertAllSaved() {
    assertThat(saved).hasValue(ACTORS);
    assertThat(mostSaving).hasValueBetween(2, 1_024);
  }

  @Test
  void closingWaitsForEachOfGetOrSpawn() {
    system.registerActorType("saver", key -> new Saver());
    askEach(key -> system.getOrSpawn("saver", key));

    await(system.close());

    assertAllSaved();
  }

  @Test
  void closingWaitsForEachOfAKeyedType() {
    system.registerKeyedType("saver", new KeyOptions(), key -> new Saver());
    askEach(key -> Future.succeededFuture(system.keyRef("saver", key)));

    await(system.close());

    assertAllSaved();
  }

  @Test
  void keysThatLingerTogetherTakeTurns() {
    system.registerKeyedType("saver", new KeyOptions().setLinger(0), key -> new Saver());
    askEach(key -> Future.succeededFuture(system.keyRef("saver", key)));

    untilLive(0);

    assertAllSaved();
  }

  @Test
  void soDoThoseOfGetOrSpawn() {
    reopen(options().setKeyLinger(500));
    system.registerActorType("saver", key -> new Saver());
    askEach(key -> system.getOrSpawn("saver", key));

    untilLive(0);

    assertAllSaved();
  }

  @Test
  void stopsThatWaitForEachOtherDoNotBlockTheRest() {
    reopen(new DrlOptions().setStopTimeout(4_000));
    int actors = 200;
    Promise<Void> allStopping = Promise.promise();
    List<ActorRef<String>> kept = new ArrayList<>();
    for (int i = 0; i < actors; i++) {
      kept.add(
          system.spawn(
              SPREAD,
              () ->
                  new Actor<String>() {
                    @Override
                    protected void receive(String message) {}

                    @Override
                    public Future<?> stop() {
                      if (saving.incrementAndGet() == actors) {
                        allStopping.complete();
                      }
                      return allStopping.future();
                    }
                  }));
    }
    await(system.collectNow());

    await(system.close());

    assertThat(saving).hasValue(kept.size());
    assertThat(errors).isEmpty();
  }
}
