package io.drl.vertx;

import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.ThreadingModel;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.junit5.VertxExtension;
import java.time.Duration;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.extension.ExtendWith;

/** The base of tests on one real Vert.x instance with four event loops. */
@ExtendWith(VertxExtension.class)
abstract class OneInstance {
  /** The large tests run at a tenth of their size, unless {@code -Dfull=true} is given. */
  static final int SCALE = Boolean.getBoolean("full") ? 1 : 10;

  static final Duration LIMIT =
      Duration.ofSeconds(Long.getLong("limit", Boolean.getBoolean("full") ? 300 : 60));
  static final SpawnOptions SPREAD = new SpawnOptions().setPlacement(Placement.SPREAD);

  Vertx vertx;
  ActorSystem system;

  /** What reached the exception handler. A test takes out what it expects. */
  final Queue<Throwable> errors = new ConcurrentLinkedQueue<>();

  static Stream<ThreadingModel> allThreadingModels() {
    return Stream.of(
            ThreadingModel.EVENT_LOOP, ThreadingModel.WORKER, ThreadingModel.VIRTUAL_THREAD)
        .filter(
            model -> model != ThreadingModel.VIRTUAL_THREAD || Runtime.version().feature() >= 21);
  }

  static SpawnOptions on(ThreadingModel model) {
    return new SpawnOptions().setThreadingModel(model).setPlacement(Placement.SPREAD);
  }

  DrlOptions options() {
    return new DrlOptions();
  }

  @BeforeEach
  void open() {
    vertx = Vertx.vertx(new VertxOptions().setEventLoopPoolSize(4));
    vertx.exceptionHandler(errors::add);
    system = ActorSystem.create(vertx, options());
  }

  @AfterEach
  void close() {
    await(vertx.close());
    assertThat(errors).isEmpty();
    assertThat(system.statistics().getRefusedVerdicts()).isZero();
    assertThat(system.statistics().getLive()).isZero();
  }

  void reopen(DrlOptions options) {
    await(system.close());
    system = ActorSystem.create(vertx, options);
  }

  static <T> T await(Future<T> future) {
    Promise<T> plain = Promise.promise();
    future.onComplete(plain);
    try {
      return plain.future().await(LIMIT);
    } catch (TimeoutException e) {
      throw new AssertionError(future.isComplete() ? "The future failed" : "It never completed", e);
    }
  }

  static Throwable failureOf(Future<?> future) {
    until(future::isComplete);
    assertThat(future.failed()).as("%s has failed", future).isTrue();
    return future.cause();
  }

  static void until(BooleanSupplier condition) {
    Awaitility.await()
        .atMost(LIMIT)
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(2))
        .until(condition::getAsBoolean);
  }

  long live() {
    return system.statistics().getLive();
  }

  void untilLive(long count) {
    until(() -> live() == count);
  }

  /** Gives the collector every chance, and checks how many actors are left. */
  void assertLiveAfterCollecting(long count) {
    await(system.collectNow());
    assertThat(live()).isEqualTo(count);
  }

  Throwable takeError() {
    until(() -> !errors.isEmpty());
    return errors.remove();
  }

  /** Spawns a scripted actor that runs one script and that nothing refers to. */
  Future<StopCause> launch(ScriptedActor.Script script) {
    return launch(new SpawnOptions(), script);
  }

  Future<StopCause> launch(SpawnOptions options, ScriptedActor.Script script) {
    ActorRef<Object> scripted = system.spawn(options, ScriptedActor::new);
    Future<StopCause> stopped = scripted.stopped();
    scripted.tell(script);
    scripted.release();
    return stopped;
  }

  /** Runs code inside a scripted actor and returns what it throws. */
  Throwable thrownIn(ScriptedActor.Script script) {
    assertThat(await(launch(script))).isEqualTo(StopCause.COLLECTED);
    return takeError();
  }
}
