package io.drl.vertx.impl.monitoring;

import io.drl.vertx.DrlStatistics;
import java.util.function.Supplier;
import jdk.jfr.FlightRecorder;
import jdk.jfr.FlightRecorderListener;

/**
 * Adds one node's periodic event once the JVM has a recorder. Adding it sooner would start the
 * recorder's machinery in every application. Thread-safe.
 */
final class FlightSampler implements FlightRecorderListener {
  private final Runnable hook;
  private volatile boolean ended;

  private FlightSampler(String node, Supplier<DrlStatistics> statistics) {
    hook = () -> FlightEvents.statistics(node, statistics.get());
  }

  static boolean recorderExists() {
    return FlightRecorder.isInitialized();
  }

  static Runnable start(String node, Supplier<DrlStatistics> statistics) {
    FlightSampler sampler = new FlightSampler(node, statistics);
    FlightRecorder.addListener(sampler);
    return sampler::end;
  }

  @Override
  public void recorderInitialized(FlightRecorder recorder) {
    FlightEvents.register(hook);
    if (ended) {
      FlightRecorder.removePeriodicEvent(hook);
    }
  }

  private void end() {
    ended = true;
    FlightRecorder.removeListener(this);
    if (recorderExists()) {
      FlightRecorder.removePeriodicEvent(hook);
    }
  }
}
