package io.drl.vertx.impl.pacer;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The pacer acts on the whole JVM, so each test has one of its own. */
@Tag("slow")
class PacerTest {
  private static final String G1 = "-XX:+UseG1GC ";
  private static final String MODULES = "--limit-modules java.logging,jdk.unsupported,java.naming";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-XX:+UseZGC",
        "-XX:+UseSerialGC -XX:MaxHeapFreeRatio=55",
        G1 + "-XX:+DisableExplicitGC",
        G1 + "-XX:+ExplicitGCInvokesConcurrent",
        G1 + "-XX:G1PeriodicGCInterval=2000",
        G1 + "-XX:G1PeriodicGCInterval=3600000"
      })
  void forgottenActorsGoAndEveryFlagIsLeftAsItWas(String flags) throws Exception {
    assertThat(run("flags", flags)).contains("flags unchanged: true").doesNotContain("logged:");
  }

  @ParameterizedTest
  @ValueSource(strings = {"two-systems", "two-loaders", "close-early"})
  void flagsAreLeftAsTheyWereAndG1NeverPausesForAFullCollection(String program) throws Exception {
    assertThat(run(program, G1 + "-Xlog:gc"))
        .contains("flags unchanged: true")
        .doesNotContain("Pause Full", "logged:");
  }

  @Test
  void anOldReferenceIsFoundBetweenYoungCollections() throws Exception {
    assertThat(run("forget-old", G1 + "-Xmn8m -Xlog:gc")).contains("G1 Periodic Collection");
  }

  @ParameterizedTest
  @ValueSource(strings = {MODULES, MODULES + ",java.management"})
  void aSmallHeapIsCollectedWithoutTheManagementModules(String flags) throws Exception {
    assertThat(run("forget", G1 + flags)).doesNotContain("logged:");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "stuck | -XX:+UseSerialGC -XX:+DisableExplicitGC | Remove -XX:+DisableExplicitGC",
        "stuck-large | -XX:+UseSerialGC | Set -XX:+UseG1GC or -XX:+UseZGC",
        "stuck-large | " + G1 + MODULES + " | Add the module jdk.management"
      })
  void aJvmThatCannotBeAskedIsNotAndTheRemedyIsLoggedOnce(
      String program, String flags, String remedy) throws Exception {
    assertThat(run(program, flags + " -Xlog:gc"))
        .containsOnlyOnce("logged:")
        .contains(remedy, "collections: 0")
        .doesNotContain("(System.gc())");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void mixedPausesDoNotPassForACycle() throws Exception {
    assertThat(run("forget-beside-garbage", G1 + "-Xlog:gc"))
        .contains("(Mixed)", "at most three requests: true");
  }

  @Test
  void fullPausesEndWithTheGrowthThatCalledForThem() throws Exception {
    String printed = run("bursts", G1 + "-Xms600m -Xmn400m -Xlog:gc");

    assertThat(printed.substring(printed.lastIndexOf("burst of"))).doesNotContain("Pause Full");
    assertThat(printed).contains("Pause Full");
  }

  @ParameterizedTest
  @CsvSource({
    "flood-unqueued, -XX:+UseG1GC",
    "flood, -XX:+UseParallelGC",
    "flood-outside, -XX:+UseSerialGC",
    "flood-large, -XX:+UseG1GC"
  })
  void forgottenActorsDoNotExhaustTheHeapWhenTheBudgetIsSpent(String program, String collector)
      throws Exception {
    assertThat(run(program, collector + " -Xmx96m -XX:+ExitOnOutOfMemoryError"))
        .contains("kept but collected: 0");
  }

  @ParameterizedTest
  @CsvSource({
    "burst-of-states, -XX:+UseSerialGC",
    "burst-of-states, -XX:+UseG1GC",
    "late-states, -XX:+UseSerialGC",
    "late-states, -XX:+UseG1GC",
    "old-states, -XX:+UseSerialGC",
    "old-states, -XX:+UseG1GC",
    "old-states-on-workers, -XX:+UseParallelGC"
  })
  void statesThatNoNewAnchorShowsDoNotExhaustTheHeap(String program, String collector)
      throws Exception {
    assertThat(run(program, collector + " -Xmx192m -XX:+ExitOnOutOfMemoryError"))
        .doesNotContain("OutOfMemoryError");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void theBudgetIsNotChargedForTheJvmsOwnPauses() throws Exception {
    assertThat(run("beside-pauses", G1 + "-Xmn16m")).contains("charged for fewer: true");
  }

  @Test
  void theEndOfACycleShowsEvenIfMarkingNeverRests() throws Exception {
    assertThat(
            run("end-of-cycle", G1 + "-XX:+ExplicitGCInvokesConcurrent -Xms600m -Xmn16m -Xlog:gc"))
        .contains("over after young ones: false")
        .doesNotContain("Pause Full");
  }

  @Test
  void aBudgetOfZeroStartsNoPacer() throws Exception {
    assertThat(run("off", G1)).contains("pacer: false");
  }

  /** Returns what the program printed. It ends only once no thread of the library is left. */
  private String run(String program, String flags) throws Exception {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.add("-Xmx600m");
    command.addAll(List.of(flags.split(" ", 0)));
    command.addAll(
        List.of(
            "-XX:TieredStopAtLevel=1",
            "-cp",
            System.getProperty("java.class.path"),
            PacedProgram.class.getName(),
            program));
    Path output = folder.resolve("output");
    Process process =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(output.toFile())
            .start();
    try {
      process.waitFor(60, TimeUnit.SECONDS);
      String printed = Files.readString(output);
      assertThat(printed).contains("done");
      return printed;
    } finally {
      process.destroyForcibly();
    }
  }
}
