package io.drl.vertx.sim;

import java.util.Locale;

/** Plays a range of seeds of one scenario, from a test or from the command line. */
public final class Simulator {
  private Simulator() {}

  /**
   * Plays the seeds that the system properties {@code sim.seed}, or {@code sim.first} and {@code
   * sim.seeds}, select.
   *
   * @throws AssertionError at the first seed that fails, with the command that replays it
   */
  static RunTotals play(Scenario scenario, long usualCount) {
    Long only = Long.getLong("sim.seed");
    long first = only != null ? only : Long.getLong("sim.first", 0);
    long count = only != null ? 1 : Long.getLong("sim.seeds", usualCount);
    RunTotals totals = new RunTotals();
    for (long seed = first; seed < first + count; seed++) {
      play(scenario, seed, totals);
    }
    System.out.printf("%s: %,d seeds from %d hold. %s%n", scenario, count, first, totals);
    return totals;
  }

  static void play(Scenario scenario, long seed, RunTotals totals) {
    try {
      if (scenario == Scenario.SHARDS || scenario == Scenario.SHARD_FAULTS) {
        new ShardRun(scenario == Scenario.SHARDS, seed, totals).play();
      } else {
        new Run(scenario, seed, totals).play();
      }
    } catch (RuntimeException | AssertionError e) {
      throw new AssertionError(
          ("%s seed %d: %s%nReplay it with: mvn -q test -pl drl-vertx -am"
                  + " -Dtest='SimulatorTest#%s' -Dsim.seed=%d -Dsim.trace=true")
              .formatted(
                  scenario,
                  seed,
                  e.getMessage(),
                  scenario == Scenario.SHARD_FAULTS
                      ? "shardFaults"
                      : scenario.name().toLowerCase(Locale.ROOT),
                  seed),
          e);
    }
  }

  /** Takes the names of the scenarios to play. */
  public static void main(String[] args) {
    for (String name : args) {
      play(Scenario.valueOf(name.toUpperCase(Locale.ROOT)), 10_000);
    }
  }
}
