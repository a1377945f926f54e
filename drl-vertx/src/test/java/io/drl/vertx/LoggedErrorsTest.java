package io.drl.vertx;

import static io.drl.vertx.ScriptedActor.script;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.logging.SimpleFormatter;
import java.util.logging.StreamHandler;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;

/** A usage error is logged where it is thrown, even if its caller swallows it. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class LoggedErrorsTest extends OneInstance {
  private final Logger logger = Logger.getLogger("io.drl.vertx");
  private final List<String> warnings = new CopyOnWriteArrayList<>();
  private final StreamHandler recorder =
      new StreamHandler() {
        @Override
        public synchronized void publish(LogRecord record) {
          if (record.getLevel().equals(Level.WARNING)) {
            warnings.add(new SimpleFormatter().format(record));
          }
        }
      };

  /** The limit on the rate is shared by the JVM, so this waits until warnings get through. */
  @BeforeEach
  void record() {
    logger.addHandler(recorder);
    logger.setUseParentHandlers(false);
    ActorRef<Object> released = released();
    until(() -> catchThrowable(() -> released.tell("x")) != null && !warnings.isEmpty());
    warnings.clear();
  }

  @AfterEach
  void stopRecording() {
    logger.setUseParentHandlers(true);
    logger.removeHandler(recorder);
  }

  private ActorRef<Object> released() {
    ActorRef<Object> ref = system.spawn(ScriptedActor::new);
    ref.release();
    return ref;
  }

  private void assertLoggedOnce(Throwable thrown) {
    assertThat(warnings).singleElement().asString().contains(thrown.getMessage());
    warnings.clear();
  }

  @Test
  void anIdleActorsReferenceInTheMapOfAnUnheldFuture() {
    ActorRef<Object> actor = system.spawn(ScriptedActor::new);
    Promise<Future<?>> mapped = Promise.promise();
    actor.tell(
        script(
            me -> {
              ActorRef<Object> self = me.self();
              mapped.complete(vertx.timer(20).map(fired -> self.share()));
            }));

    Throwable thrown = failureOf(await(mapped.future()));
    assertThat(warnings.remove(0)).contains("A callback reached");
    assertLoggedOnce(thrown);
    actor.release();
  }

  @Test
  void errorsOfTellAndSpawnThatTheCallerCatches() {
    ActorRef<Object> actor = system.spawn(ScriptedActor::new);
    ActorRef<Object> released = released();

    assertLoggedOnce(catchThrowable(() -> released.tell("x")));
    assertLoggedOnce(catchThrowable(() -> actor.tell(List.of(released))));
    assertLoggedOnce(catchThrowable(() -> actor.tell(new UsageErrorsTest.NoRecord(actor))));
    assertLoggedOnce(catchThrowable(() -> system.spawn(ScriptedActor::holding, released)));
  }

  @Test
  void aCapturedReferenceInASpawn() {
    Promise<Throwable> caught = Promise.promise();
    launch(
        me ->
            caught.complete(
                catchThrowable(() -> me.spawn(() -> new UsageErrorsTest.Capturing(me.self())))));

    assertLoggedOnce(await(caught.future()));
  }

  @Test
  void anActorThatClosingStopsWaitingFor() {
    Promise<Void> starting = Promise.promise();
    ScriptedActor.Step never =
        me -> {
          starting.complete();
          return Promise.promise().future();
        };
    String address = system.spawn(() -> ScriptedActor.starting(never)).address();
    await(starting.future());

    await(system.close());

    assertThat(warnings).singleElement().asString().contains(address, "start()");
  }

  @Test
  @Order(Integer.MAX_VALUE)
  void aFloodIsLimitedToAHundredASecond() {
    ActorRef<Object> released = released();
    long began = System.nanoTime();
    for (int i = 0; i < 2000; i++) {
      assertThat(catchThrowable(() -> released.tell("x"))).hasMessageContaining("release()");
    }
    long windows = 2 + TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - began);

    assertThat(warnings.stream().filter(text -> text.contains("release()")).count())
        .isBetween(1L, 100 * windows);
  }
}
