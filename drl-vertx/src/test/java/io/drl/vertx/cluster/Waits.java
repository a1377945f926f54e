package io.drl.vertx.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.vertx.core.Future;
import io.vertx.core.streams.ReadStream;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.awaitility.Awaitility;
import org.awaitility.core.ThrowingRunnable;

/** The ways in which the cluster tests wait, each with a limit that only a failure reaches. */
final class Waits {
  private static final int LIMIT_SECONDS = 60;

  private Waits() {}

  static <T> T get(Future<T> future) {
    try {
      return future.await(LIMIT_SECONDS, TimeUnit.SECONDS);
    } catch (TimeoutException e) {
      throw new AssertionError(e);
    }
  }

  static Throwable failureOf(Future<?> future) {
    Throwable failure = get(future.transform(result -> Future.succeededFuture(result.cause())));
    assertThat(failure).as("the failure of a future that succeeded").isNotNull();
    return failure;
  }

  static void until(ThrowingRunnable assertion) {
    Awaitility.await()
        .pollInSameThread()
        .pollInterval(Duration.ofMillis(10))
        .atMost(Duration.ofSeconds(LIMIT_SECONDS))
        .untilAsserted(assertion);
  }

  /** Waits until the systems have no actors, and checks that they made no wrong verdict. */
  static void untilEmpty(ActorSystem... systems) {
    for (ActorSystem system : systems) {
      until(() -> assertThat(system.statistics().getLiveByType()).as(system.nodeName()).isEmpty());
      assertThat(system.statistics().getRefusedVerdicts()).isZero();
    }
  }

  static <T> List<T> record(ReadStream<T> stream) {
    List<T> events = new CopyOnWriteArrayList<>();
    stream.handler(events::add);
    return events;
  }

  /** A new actor on a node, which keeps the others. */
  static ActorRef<CommandActor.Command> actor(ActorSystem from, String node, ActorRef<?>... kept) {
    return get(from.spawnOn(node, CommandActor.TYPE, List.of(kept)));
  }

  /** The node of the actor that is so many links away. */
  static String relay(ActorRef<CommandActor.Command> actor, int hops) {
    return get(actor.ask(replyTo -> new CommandActor.Relay(hops, replyTo)));
  }
}
