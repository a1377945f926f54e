package io.drl.vertx.impl.monitoring;

import io.drl.vertx.DrlStatistics;
import io.drl.vertx.NodeLoss;
import io.drl.vertx.StopCause;
import io.drl.vertx.codecs.Address;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The runtime's way to the Flight Recorder. It names no class of {@code jdk.jfr}, so it loads
 * without that module, and loads no event class until the JVM records. Thread-safe.
 */
public final class FlightRecording {
  private static final boolean PRESENT =
      ModuleLayer.boot()
          .findModule("jdk.jfr")
          .filter(FlightRecording.class.getModule()::canRead)
          .isPresent();

  private FlightRecording() {}

  /** Offers a node's statistics to every recording, until the result is run. */
  public static Runnable sample(String node, Supplier<DrlStatistics> statistics) {
    return PRESENT ? FlightSampler.start(node, statistics) : () -> {};
  }

  public static void spawned(Address actor, String type) {
    if (isOn()) {
      FlightEvents.spawned(actor, type);
    }
  }

  public static void stopped(Address actor, String type, StopCause cause) {
    if (isOn()) {
      FlightEvents.stopped(actor, type, cause);
    }
  }

  public static void deadLetter(Object target, String reason) {
    if (isOn()) {
      FlightEvents.deadLetter(target, reason);
    }
  }

  public static void nodeLost(NodeLoss loss) {
    if (isOn()) {
      FlightEvents.nodeLost(loss);
    }
  }

  /** Begins to time a round of detection, and returns what {@link #detected} needs. */
  public static @Nullable Object detecting() {
    return isOn() ? FlightEvents.detecting() : null;
  }

  public static void detected(@Nullable Object round, long work, int verdicts) {
    if (round != null) {
      FlightEvents.detected(round, work, verdicts);
    }
  }

  private static boolean isOn() {
    return PRESENT && FlightSampler.recorderExists();
  }
}
