package io.drl.vertx.compatibility;

import io.drl.vertx.ActorSystem;
import io.drl.vertx.DrlOptions;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import java.time.Duration;
import java.util.concurrent.Callable;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Timeout;

/** The base of tests that a running system still has the released names. It may have more. */
@Timeout(120)
abstract class ReleasedNames {
  final Vertx vertx = Vertx.vertx(new VertxOptions().setEventLoopPoolSize(2));
  final ActorSystem system =
      ActorSystem.create(vertx, new DrlOptions().setNodeName("here").setDebug(true));

  @AfterEach
  void close() {
    vertx.close().await();
  }

  static void until(Callable<Boolean> condition) {
    Awaitility.await()
        .pollInterval(Duration.ofMillis(5))
        .atMost(Duration.ofSeconds(60))
        .until(condition);
  }
}
