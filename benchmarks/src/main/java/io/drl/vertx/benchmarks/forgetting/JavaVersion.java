package io.drl.vertx.benchmarks.forgetting;

import io.drl.vertx.benchmarks.harness.Collector;
import io.drl.vertx.benchmarks.harness.Forked;
import io.drl.vertx.benchmarks.harness.Jvm;
import io.vertx.core.json.JsonObject;
import java.io.IOException;

/** Finds out which version of Java an executable is. */
public final class JavaVersion {
  private JavaVersion() {}

  static int of(Jvm jvm) throws IOException {
    return jvm.untuned(Collector.SERIAL, 64).measure(JavaVersion.class).getInteger("feature");
  }

  public static void main(String[] arguments) {
    Forked.measure(() -> JsonObject.of("feature", Runtime.version().feature()));
  }
}
