package io.drl.vertx.benchmarks.harness;

import io.drl.vertx.benchmarks.workload.Workload;
import java.util.List;

/** What the user chose to measure within the rows, and in what JVM. Immutable. */
public record Selection(List<Workload> workloads, List<Way> ways, Jvm jvm) {

  /** Whether a ratio of drl-vertx to plain Vert.x can be had. */
  public boolean compares() {
    return ways.contains(Way.DRL) && ways.contains(Way.PLAIN);
  }
}
