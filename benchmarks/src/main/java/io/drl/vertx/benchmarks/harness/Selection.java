package io.drl.vertx.benchmarks.harness;

import io.drl.vertx.benchmarks.workload.Workload;
import java.nio.file.Path;
import java.util.List;

/**
 * What the user chose to measure within the rows, and in what JVM. Immutable.
 *
 * @param otherJavas further executables, for the measures that compare Java versions
 */
public record Selection(
    List<Workload> workloads,
    List<Way> ways,
    List<Measure> measures,
    Jvm jvm,
    List<Path> otherJavas) {

  /** Whether a ratio of drl-vertx to plain Vert.x can be had. */
  public boolean compares() {
    return ways.contains(Way.DRL) && ways.contains(Way.PLAIN);
  }
}
