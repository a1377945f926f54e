package io.drl.vertx.benchmarks.harness;

import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.util.concurrent.Callable;
import java.util.function.Supplier;

/** A child JVM's side of a {@link Fork}. It ends when its parent closes its input, or dies. */
public final class Forked {
  static final String REPORT = "report: ";
  static final String QUICK_PROPERTY = "benchmarks.quick";

  /** Whether to use small sizes, which show only that a measurement works. */
  public static final boolean QUICK = Boolean.getBoolean(QUICK_PROPERTY);

  private Forked() {}

  /** Reports one measurement and ends the JVM. */
  public static void measure(Callable<JsonObject> measurement) {
    Thread watcher = new Thread(() -> answer(JsonObject::new), "parent-watcher");
    watcher.setDaemon(true);
    watcher.start();
    try {
      System.out.println(REPORT + measurement.call().encode());
    } catch (Throwable failure) {
      fail(failure);
    }
    System.exit(0);
  }

  /** Prepares a measurement, reports that it is ready, and makes it when the parent signals. */
  public static void measureOnSignal(Callable<Callable<JsonObject>> preparation) {
    try {
      Callable<JsonObject> measurement = preparation.call();
      System.out.println(REPORT + new JsonObject().encode());
      if (System.in.read() < 0) {
        System.exit(0);
      }
      measure(measurement);
    } catch (Throwable failure) {
      fail(failure);
    }
  }

  /** Starts something, reports once when it is ready, and again each time the parent asks. */
  public static void serve(Callable<Supplier<JsonObject>> start) {
    try {
      Supplier<JsonObject> state = start.call();
      System.out.println(REPORT + state.get().encode());
      answer(state);
    } catch (Throwable failure) {
      fail(failure);
    }
  }

  private static void answer(Supplier<JsonObject> state) {
    try {
      while (System.in.read() >= 0) {
        System.out.println(REPORT + state.get().encode());
      }
    } catch (IOException e) {
      fail(e);
    }
    System.exit(0);
  }

  private static void fail(Throwable failure) {
    System.getLogger(Forked.class.getName())
        .log(System.Logger.Level.ERROR, "The measurement failed", failure);
    System.exit(1);
  }
}
