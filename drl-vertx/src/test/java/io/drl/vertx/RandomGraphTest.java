package io.drl.vertx;

import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.graph.Feature;
import io.drl.vertx.graph.GraphRun;
import io.drl.vertx.impl.actor.SendCounts;
import io.drl.vertx.impl.system.RetainedFacts;
import io.drl.vertx.impl.system.SendWays;
import io.vertx.core.ThreadingModel;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Actors of every threading model on four loops, and outside code, use every feature at random.
 * {@link GraphRun} checks each message, call, notice, start and stop as it happens. Give {@code
 * -Dseed=N} for other choices.
 */
class RandomGraphTest extends OneInstance {
  private static final long SEED = Long.getLong("seed", 1);
  private static final int ACTORS = 101_000;

  @ParameterizedTest
  @EnumSource(Algorithm.class)
  void noMessageIsLostAndEveryActorIsUndeployed(Algorithm algorithm) throws InterruptedException {
    reopen(new DrlOptions().setAlgorithm(algorithm).setSnapshotDelay(1).setKeyLinger(20));
    Set<String> before = vertx.deploymentIDs();
    List<ThreadingModel> models = allThreadingModels().toList();
    String name = algorithm + " with -Dseed=" + SEED;

    GraphRun run = new GraphRun(vertx, system, models, SEED, name);
    run.run(ACTORS);

    Map<Feature, Long> uses = run.uses();
    System.out.printf("%s: %d actors, %d messages, %s%n", name, run.actors(), run.messages(), uses);
    DrlStatistics statistics = system.statistics();
    assertThat(run.actors()).as("actors in %s", name).isGreaterThan(100_000);
    assertThat(statistics.getSpawned()).as("spawned in %s", name).isEqualTo(run.actors());
    assertThat(statistics.getDeadLetters())
        .as("dead letters in %s", name)
        .isEqualTo(run.deadLetters());
    assertThat(statistics.getRestarts())
        .as("restarts in %s", name)
        .isEqualTo(uses.get(Feature.FAILURE_UNDER_RESTART));
    assertThat(statistics.getRefusedVerdicts()).as("refused verdicts in %s", name).isZero();
    assertThat(statistics.getLive()).as("actors left by %s", name).isZero();
    assertThat(vertx.deploymentIDs()).as("deployments left by %s", name).isEqualTo(before);
    assertThat(RetainedFacts.of(system)).as("facts left by %s", name).isZero();
    assertThat(system.statistics().getKeys()).as("keys left by %s", name).isZero();

    // The run must have reached all that it is meant to test.
    Set<Feature> unused = EnumSet.allOf(Feature.class);
    unused.removeIf(feature -> uses.get(feature) > 0);
    if (!models.contains(ThreadingModel.VIRTUAL_THREAD)) {
      unused.removeAll(Set.of(Feature.FROM_VIRTUAL_THREAD, Feature.AWAIT));
    }
    assertThat(unused).as("features unused by %s", name).isEmpty();
    Map<SendCounts.Way, Long> ways = SendWays.of(system);
    System.out.printf("%s: %s%n", name, ways);
    assertThat(ways.remove(SendCounts.Way.TO_ANOTHER_NODE)).isZero();
    assertThat(ways).as("ways of sending in %s", name).doesNotContainValue(0L);
    assertThat(statistics.getVerdicts()).as("verdicts in %s", name).isPositive();
    assertThat(statistics.getForgottenReferences()).as("forgotten in %s", name).isPositive();
  }
}
