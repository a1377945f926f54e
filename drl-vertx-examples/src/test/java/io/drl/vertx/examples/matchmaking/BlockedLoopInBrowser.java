package io.drl.vertx.examples.matchmaking;

import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.Actor;
import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.Placement;
import io.drl.vertx.SpawnOptions;
import io.drl.vertx.inspector.Inspector;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.ext.web.Router;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What the inspector says while an actor blocks an event loop. */
class BlockedLoopInBrowser extends PageTest {
  private final Vertx vertx =
      Vertx.vertx(
          new VertxOptions().setEventLoopPoolSize(2).setBlockedThreadCheckInterval(3_600_000));
  private final ActorSystem system = ActorSystem.of(vertx);
  private final CompletableFuture<Thread> serverThread = new CompletableFuture<>();
  private final CompletableFuture<Void> blocked = new CompletableFuture<>();
  private final CompletableFuture<Void> gate = new CompletableFuture<>();

  static final class Runner extends Actor<Runnable> {
    @Override
    protected void receive(Runnable task) {
      task.run();
    }
  }

  @BeforeEach
  void open() {
    Inspector inspector = Inspector.create(system);
    Router router = Router.router(vertx);
    router
        .route()
        .handler(
            request -> {
              serverThread.complete(Thread.currentThread());
              inspector.handle(request);
            });
    var listening = vertx.createHttpServer().requestHandler(router).listen(0, "127.0.0.1");
    browser.open("http://127.0.0.1:" + listening.await().actualPort());
    untilText("#no-backlog", "No message waits.");
  }

  @AfterEach
  void close() {
    gate.complete(null);
    vertx.close().await();
  }

  @Test
  void namesALoopThatDoesNotAnswer() throws IOException {
    blockLoop(/* ofServer= */ false);
    untilText("#silent", "has not answered");
    untilText("#silent code", "waitAtGate");
    until(
        () ->
            assertThat(browser.texts("#totals div"))
                .anyMatch(total -> total.matches("Mailbox backlog.*\\+")));
    until(() -> assertThat(browser.texts("#no-backlog, #offline")).containsOnly(""));
    browser.screenshot(SCREENSHOTS.resolve("blocked.png"));

    gate.complete(null);
    untilText("#no-backlog", "No message waits.");
    assertThat(browser.texts("#silent, #blocked")).containsOnly("");
  }

  @Test
  void saysThatItsNumbersAreOldWhileTheServersLoopIsBlocked() throws IOException {
    blockLoop(/* ofServer= */ true);
    untilText("#offline", "The server does not answer");
    untilText("#no-backlog", "cannot be read");
    browser.screenshot(SCREENSHOTS.resolve("frozen.png"));

    gate.complete(null);
    untilText("#no-backlog", "No message waits.");
    until(() -> assertThat(browser.texts("#offline")).containsOnly(""));
  }

  private void blockLoop(boolean ofServer) {
    ActorRef<Runnable> actor =
        Stream.generate(
                () -> system.spawn(new SpawnOptions().setPlacement(Placement.SPREAD), Runner::new))
            .limit(16)
            .filter(each -> threadOf(each).equals(serverThread.join()) == ofServer)
            .findFirst()
            .orElseThrow();
    actor.tell(this::waitAtGate);
    until(() -> assertThat(blocked).isDone());
    for (int i = 0; i < 3_000; i++) {
      actor.tell(() -> {});
    }
  }

  private void waitAtGate() {
    blocked.complete(null);
    gate.join();
  }

  private static Thread threadOf(ActorRef<Runnable> actor) {
    CompletableFuture<Thread> thread = new CompletableFuture<>();
    actor.tell(() -> thread.complete(Thread.currentThread()));
    return thread.join();
  }
}
