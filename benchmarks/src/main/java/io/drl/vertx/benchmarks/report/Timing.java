package io.drl.vertx.benchmarks.report;

import io.vertx.core.json.JsonObject;

/** The median milliseconds of one workload, three ways. Immutable. */
public record Timing(String workload, double drl, double plain, int plainLoops, double pekko) {

  public double overPlain() {
    return drl / plain;
  }

  public double overPekko() {
    return drl / pekko;
  }

  JsonObject toJson() {
    return JsonObject.of(
        "workload", workload, "drl", drl, "plain", plain, "plainLoops", plainLoops, "pekko", pekko);
  }

  static Timing fromJson(JsonObject json) {
    return new Timing(
        json.getString("workload"),
        json.getDouble("drl"),
        json.getDouble("plain"),
        json.getInteger("plainLoops"),
        json.getDouble("pekko"));
  }
}
