package io.drl.vertx.impl.loop;

import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.impl.host.Host;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class DispatcherTest {
  private static final Duration LIMIT = Duration.ofSeconds(30);

  private final Vertx vertx = Vertx.vertx(new VertxOptions().setEventLoopPoolSize(1));
  private final AtomicInteger busSends = new AtomicInteger();
  private Dispatcher loop;
  private long made;

  @BeforeEach
  void open() {
    BatchInbox.registerCodec(vertx);
    Dispatcher[] peers = new Dispatcher[1];
    loop =
        new Dispatcher(new Host(vertx), 1, 0, peers) {
          @Override
          protected boolean watchHeap() {
            return false;
          }

          @Override
          protected void handle(Object work) {
            ((Runnable) work).run();
          }

          @Override
          protected boolean mayRun() {
            return true;
          }

          @Override
          protected long referencesMade() {
            return made;
          }

          @Override
          public long backlog() {
            return queued();
          }
        };
    peers[0] = loop;
    vertx
        .eventBus()
        .addOutboundInterceptor(
            delivery -> {
              busSends.incrementAndGet();
              delivery.next();
            });
  }

  @AfterEach
  void close() {
    vertx.close().await();
  }

  @Test
  void aRunningLoopTakesItsBatchWithoutTheBus() {
    CompletableFuture<Integer> arrived = new CompletableFuture<>();

    loop.run(() -> loop.enqueue(() -> loop.pass(loop, () -> arrived.complete(busSends.get()))));

    assertThat(arrived).succeedsWithin(LIMIT).isEqualTo(0);
  }

  /** The first arrival stands for another loop that acts just after this one's last look. */
  @Test
  void workThatComesAsTheLoopRunsOutIsNotLeftBehind() {
    CompletableFuture<Void> arrived = new CompletableFuture<>();
    Dispatcher.Urgent last = () -> arrived.complete(null);
    Dispatcher.Urgent first = () -> loop.pass(loop, last);

    loop.run(() -> loop.enqueue(() -> loop.pass(loop, first)));

    assertThat(arrived).succeedsWithin(LIMIT);
  }

  @Test
  void backgroundTasksLetLaterWorkAndTimersGoFirst() {
    AtomicInteger done = new AtomicInteger();
    CompletableFuture<Integer> doneBeforeWork = new CompletableFuture<>();
    CompletableFuture<Integer> doneBeforeTimer = new CompletableFuture<>();
    CompletableFuture<Integer> doneBeforeLast = new CompletableFuture<>();

    loop.run(
        () -> {
          for (int i = 0; i < 100; i++) {
            loop.submitInBackground(done::incrementAndGet, 32);
          }
          loop.submitInBackground(() -> doneBeforeLast.complete(done.get()), 1);
          loop.submit(
              () -> {
                doneBeforeWork.complete(done.get());
                loop.executor.schedule(0, () -> doneBeforeTimer.complete(done.get()));
              });
        });

    assertThat(doneBeforeLast).succeedsWithin(LIMIT).isEqualTo(100);
    assertThat(doneBeforeWork.join()).isLessThan(5);
    assertThat(doneBeforeTimer.join()).isLessThan(5);
  }

  /** References of different owners come one to a task, and once ran a 256 MB heap out. */
  @Test
  void backgroundTasksOutrunNewReferencesHoweverSmallTheyAre() {
    AtomicInteger done = new AtomicInteger();
    CompletableFuture<Integer> doneInTwoTurns = new CompletableFuture<>();

    loop.run(
        () -> {
          for (int i = 0; i < 3_000; i++) {
            loop.submitInBackground(done::incrementAndGet, 1);
          }
          loop.submit(
              () -> {
                made += 100;
                loop.enqueue(() -> doneInTwoTurns.complete(done.get()));
              });
        });

    assertThat(doneInTwoTurns).succeedsWithin(LIMIT).isEqualTo(3_000);
  }
}
