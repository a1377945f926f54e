package io.drl.vertx.rxjava3;

import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.DrlOptions;
import io.reactivex.rxjava3.plugins.RxJavaPlugins;
import io.vertx.core.VertxOptions;
import io.vertx.rxjava3.core.Vertx;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.BooleanSupplier;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Timeout;

/** The base of tests that use one real Vert.x instance through the Rx API. */
@Timeout(60)
abstract class RxInstance {
  Vertx vertx;
  ActorSystem system;

  /** What reached Vert.x's exception handler or RxJava's. A test takes out what it expects. */
  final Queue<Throwable> errors = new ConcurrentLinkedQueue<>();

  record Ping(ActorRef<String> replyTo) {}

  interface Script {
    void run(Scripted me) throws Exception;
  }

  /** Runs scripts, answers pings, and keeps every other message. */
  static class Scripted extends RxActorVerticle<Object> {
    final List<Object> kept = new ArrayList<>();

    Scripted() {}

    Scripted(Object argument) {
      kept.add(argument);
    }

    void quit() {
      stopSelf();
    }

    @Override
    protected void receive(Object message) throws Exception {
      if (message instanceof Script script) {
        script.run(this);
      } else if (message instanceof Ping ping) {
        ping.replyTo().tell("pong");
      } else {
        kept.add(message);
      }
    }
  }

  @BeforeEach
  void open() {
    RxJavaPlugins.setErrorHandler(errors::add);
    vertx = Vertx.vertx(new VertxOptions().setEventLoopPoolSize(2));
    vertx.exceptionHandler(errors::add);
    system = ActorSystem.create(vertx, new DrlOptions());
  }

  @AfterEach
  void close() {
    vertx.close().blockingAwait();
    RxJavaPlugins.setErrorHandler(null);
    assertThat(errors).isEmpty();
    assertThat(system.statistics().getRefusedVerdicts()).isZero();
  }

  static void until(BooleanSupplier condition) {
    Awaitility.await()
        .atMost(Duration.ofSeconds(30))
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(2))
        .until(condition::getAsBoolean);
  }

  long live() {
    return system.statistics().getLive();
  }

  long liveAfterCollecting() {
    system.collectNow().blockingAwait();
    return live();
  }
}
