package io.drl.vertx.testing;

import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.KeepAlive;
import io.drl.vertx.StopCause;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.TimeUnit;

/**
 * Assertions about the life of one actor. A watch keeps no reference, so it keeps nothing alive.
 * Thread-safe.
 */
public final class ActorWatch {
  /** An actor that waits for a timer or another node need not cost a JVM collection per moment. */
  private static final long ROUND_MILLIS = 100;

  private final ActorSystem system;
  private final String address;
  private final Future<StopCause> stopped;

  private ActorWatch(ActorSystem system, ActorRef<?> ref) {
    this.system = system;
    address = ref.address();
    stopped = ref.stopped();
  }

  /**
   * Starts to watch. Do so before releasing the reference, or the actor may be gone already.
   *
   * @param vertx the instance that the reference is from
   * @param ref a reference to the actor
   * @return the watch
   */
  public static ActorWatch of(Vertx vertx, ActorRef<?> ref) {
    return new ActorWatch(ActorSystem.of(vertx), Objects.requireNonNull(ref, "ref"));
  }

  /**
   * Collects until the actor has been collected, for up to 10 seconds.
   *
   * @throws AssertionError that says why it is alive, or how else it stopped
   */
  public void assertCollected() {
    assertCollected(Blocking.PATIENCE);
  }

  /**
   * Collects until the actor has been collected.
   *
   * @param limit how long it may stay alive; the collector has one full run even if this is zero
   * @throws AssertionError that says why it is alive, or how else it stopped
   */
  public void assertCollected(Duration limit) {
    Blocking.requireLimit(limit);
    Blocking.await(() -> checkCollected(limit), "checkCollected()");
  }

  /**
   * Collects all that this node can, and checks that the actor is still there.
   *
   * @throws AssertionError if it has stopped
   */
  public void assertAlive() {
    Blocking.await(this::checkAlive, "checkAlive()");
  }

  /**
   * Like {@link #assertCollected()}, for code that must not block.
   *
   * @return fails with the {@link AssertionError}
   */
  public Future<Void> checkCollected() {
    return checkCollected(Blocking.PATIENCE);
  }

  /**
   * Like {@link #assertAlive}, for code that must not block.
   *
   * @return fails with the {@link AssertionError}
   */
  public Future<Void> checkAlive() {
    // The explanation also covers garbage on another node, and a stop() that has not ended.
    return system
        .collectNow()
        .compose(collected -> system.whyAlive(address))
        .compose(this::requireKept);
  }

  private Future<Void> requireKept(KeepAlive why) {
    if (stopped.isComplete()) {
      return Blocking.failure("Expected actor %s to be alive, but %s".formatted(address, end()));
    }
    return switch (why.keeper()) {
      case NOTHING, STOPPING, STOPPED ->
          Blocking.failure("Expected actor %s to stay alive, but found %s".formatted(address, why));
      default -> Future.succeededFuture();
    };
  }

  private Future<Void> checkCollected(Duration limit) {
    return collectUntilStopped(System.nanoTime(), limit).compose(over -> requireCollected());
  }

  private Future<Void> collectUntilStopped(long start, Duration limit) {
    if (stopped.isComplete()) {
      return Future.succeededFuture();
    }
    return system
        .collectNow()
        .compose(
            collected ->
                Duration.ofNanos(System.nanoTime() - start).compareTo(limit) >= 0
                    ? Future.succeededFuture()
                    : stopped
                        .timeout(ROUND_MILLIS, TimeUnit.MILLISECONDS)
                        .transform(waited -> collectUntilStopped(start, limit)));
  }

  private Future<Void> requireCollected() {
    if (!stopped.isComplete()) {
      return system
          .whyAlive(address)
          .compose(
              why ->
                  Blocking.failure(
                      "Expected actor %s to be collected, but it is alive.%n%s"
                          .formatted(address, why)));
    }
    return stopped.result() == StopCause.COLLECTED
        ? Future.succeededFuture()
        : Blocking.failure("Expected actor %s to be collected, but %s".formatted(address, end()));
  }

  private String end() {
    return stopped.result() == StopCause.UNKNOWN
        ? "it was gone before the watch began. Make the watch before releasing the reference."
        : "it stopped as " + stopped.result() + ".";
  }
}
