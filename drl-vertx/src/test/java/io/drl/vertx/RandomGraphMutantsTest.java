package io.drl.vertx;

import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.graph.GraphRun;
import io.drl.vertx.mutation.Mutant;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Puts faults into the parts of the runtime that the simulator does not run. */
@Tag("slow")
class RandomGraphMutantsTest {
  static Stream<Arguments> faults() {
    return Stream.of(
        Arguments.of(
            "pins keep nothing awake",
            Mutant.of("actor/VerticleInstance", "return deployment.isPinned();", "return false;")),
        Arguments.of(
            "a restart overlooks the messages that wait",
            Mutant.of(
                "actor/CellLife", "new ArrayList<>(cell().waitingHandles())", "new ArrayList<>()")),
        Arguments.of(
            "a target overlooks its watchers",
            Mutant.of("actor/CellLife", "return cell().deathWatches();", "return List.of();")),
        Arguments.of(
            "a child's anchor is lost while its handle is kept",
            Mutant.of(
                "actor/Anchoring",
                "ref.anchor = spawner.loop.untrackedRefs.witness(heir.newAnchor());",
                "heir.newAnchor();")));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("faults")
  void theRandomGraphCatches(String fault, Mutant mutant, @TempDir Path folder) throws Exception {
    Throwable thrown = mutant.thrownBy(RandomGraphMutantsTest.class, "play", folder);

    assertThat(thrown).isInstanceOf(AssertionError.class).hasMessageContaining("the faulty run");
    System.out.printf("%s: %s%n", fault, thrown.getMessage().lines().findFirst().orElseThrow());
  }

  /** Runs in the class loader that has the fault. */
  void play() throws Exception {
    Vertx vertx = Vertx.vertx(new VertxOptions().setEventLoopPoolSize(4));
    try {
      ActorSystem system =
          ActorSystem.create(vertx, new DrlOptions().setSnapshotDelay(1).setKeyLinger(20));
      new GraphRun(vertx, system, OneInstance.allThreadingModels().toList(), 1, "the faulty run")
          .run(101_000);
    } finally {
      OneInstance.await(vertx.close());
    }
  }
}
