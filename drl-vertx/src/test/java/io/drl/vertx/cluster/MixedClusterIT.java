package io.drl.vertx.cluster;

import static io.drl.vertx.cluster.Waits.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.drl.vertx.ActorSystem;
import io.drl.vertx.codecs.Frame;
import java.io.File;
import java.io.IOException;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * A cluster in the middle of an upgrade: one JVM has a release, and two have this build. These
 * tests hold beside every release, and each release has a subclass. {@code .ci/mixed-cluster}
 * builds the releases and runs the subclasses; a plain build does not.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
abstract class MixedClusterIT {
  static final String RELEASED = "released";
  static final String CURRENT = "current";

  /** Has this build too. The others join it, so it is never killed. */
  static final String SEED = "seed";

  private static final Path RELEASES =
      Path.of("..", "target", "release").toAbsolutePath().normalize();

  private final Path library;
  private final Path codecs;
  private final Path logs;
  private final Class<? extends CommandedNode> program;
  private final Loopback loopback = Loopback.create(6);
  final Map<String, CommandedProcess> nodes = new TreeMap<>();

  /** Runs a test with the released node in the first role, and then in the second. */
  @Retention(RetentionPolicy.RUNTIME)
  @ParameterizedTest(name = "{0}, {1}")
  @CsvSource({RELEASED + "," + CURRENT, CURRENT + "," + RELEASED})
  @interface BothWays {}

  /** All three nodes run the program, which may use only the API of that release. */
  MixedClusterIT(String version, Class<? extends CommandedNode> program) {
    library = RELEASES.resolve(version).resolve("drl-vertx.jar");
    codecs = RELEASES.resolve(version).resolve("drl-vertx-codecs.jar");
    logs = Path.of("target", "mixed-cluster", version).toAbsolutePath();
    this.program = program;
  }

  @BeforeEach
  void openEverySystem() throws IOException {
    assertThat(List.of(library, codecs)).as("what .ci/build-release makes").allMatch(Files::exists);
    startIfDown(SEED);
    on(SEED).call("open");
    startIfDown(CURRENT);
    startIfDown(RELEASED);

    assertThat(on(RELEASED).call("build"))
        .isEqualTo(
            "[jar:%s!/io/drl/vertx/ActorSystem.class] [jar:%s!/io/drl/vertx/codecs/Frame.class]",
            library.toUri().toURL(), codecs.toUri().toURL());
    for (String name : List.of(SEED, CURRENT)) {
      assertThat(on(name).call("build"))
          .isEqualTo(CommandedNode.build())
          .doesNotContain(RELEASES.toUri().getRawPath());
    }

    on(CURRENT).call("open");
    on(RELEASED).call("open");
    for (CommandedProcess node : nodes.values()) {
      until(() -> assertThat(node.call("nodes")).isEqualTo(nodes.keySet().toString()));
    }
  }

  @AfterEach
  void closeEverySystem() {
    List<CommandedProcess> alive =
        nodes.values().stream().filter(CommandedProcess::isAlive).toList();
    List<String> faults = alive.stream().map(node -> node.call("faults")).toList();
    alive.forEach(node -> node.call("close"));
    assertThat(faults).containsOnly("0 malformed frames, 0 refused verdicts");
  }

  @AfterAll
  void killEveryNode() {
    nodes.values().forEach(CommandedProcess::kill);
  }

  @BothWays
  void namesWorkOnTheOtherBuild(String caller, String host) {
    String actor = on(caller).call("spawn", host);
    on(caller).call("register", "lobby", actor);
    on(caller).call("release", actor);

    for (CommandedProcess node : nodes.values()) {
      assertThat(node.call("lookup", "lobby")).isEqualTo(actor);
      assertThat(node.call("relay", actor, "0")).isEqualTo(host);
      node.call("release", actor);
    }
    // The host knows its own names. The caller's node learns of this one from the shared map.
    for (String home : List.of(host, caller)) {
      String rival = on(caller).call("spawn", home);
      assertThatIllegalStateException()
          .isThrownBy(() -> on(caller).call("register", "lobby", rival))
          .withMessageContaining("'lobby' is taken");
      on(caller).call("release", rival);
    }

    on(caller).call("unregister", "lobby");
    assertNoActorIsNamed("lobby", caller);
    untilEmpty(caller, host);
  }

  @BothWays
  void spawnsOnTheOtherBuild(String caller, String host) {
    String argument = on(caller).call("spawn", caller);
    String actor = on(caller).call("spawn", host, argument);
    on(caller).call("release", argument);

    assertThat(on(caller).call("relay", actor, "0")).isEqualTo(host);
    assertThat(on(caller).call("relay", actor, "1")).isEqualTo(caller);
    assertThatIllegalStateException()
        .isThrownBy(() -> on(caller).call("spawnType", host, "typo"))
        .withMessageContainingAll("'typo'", "'" + host + "'");

    on(caller).call("watch", actor);
    on(caller).call("release", actor);
    assertThat(on(caller).call("stopCause", actor)).isEqualTo("COLLECTED");
    untilEmpty(caller, host);
  }

  @BothWays
  void whyAliveFollowsOwnersAcrossBuilds(String asked, String other) {
    String last = on(asked).call("spawn", other);
    String middle = on(asked).call("spawn", asked, last);
    String first = on(asked).call("spawn", other, middle);
    on(asked).call("register", "entrance", first);
    on(asked).call("release", first, middle, last);

    until(
        () ->
            assertThat(on(asked).call("whyAlive", last))
                .isEqualTo("NAME " + List.of(first, middle, last)));
  }

  @Test
  void theInspectorSendsTheReleaseNothingThatItCannotRead() {
    CommandedProcess asked = on(CURRENT);
    String old = asked.call("spawn", RELEASED);
    String recent = asked.call("spawn", SEED);
    asked.call("register", "old", old);
    asked.call("register", "recent", recent);

    assertThat(asked.call("inspect", "find", "recent")).contains(recent);
    assertThat(asked.call("inspect", "find", "old")).contains("runs an earlier release");
    assertThat(asked.call("inspect", "find", old)).contains("matches", old);
    assertThat(asked.call("inspect", "graph", old)).contains("references", old);
    assertThat(asked.call("inspect", "restarts", old)).isEqualTo("{\"actors\":[]}");
    assertThat(on(RELEASED).call("deadLetters")).isEqualTo("0");
  }

  @BothWays
  void aCycleIsKeptWhileReferencedAndThenCollected(String holder, String other) {
    String kept = cycle(holder, other);
    // That a later cycle goes shows that the nodes have exchanged what they know of the first.
    on(holder).call("release", cycle(holder, other));
    for (CommandedProcess node : nodes.values()) {
      until(() -> assertThat(node.call("live")).as(node.name).isEqualTo("1"));
    }
    nodes.values().forEach(node -> node.call("collect"));
    assertThat(on(holder).call("relay", kept, "4")).isEqualTo(holder);

    on(holder).call("release", kept);
    untilEmpty(holder, other, SEED);
  }

  @BothWays
  void aGoodbyeFreesWhatOnlyThatNodeKept(String leaver, String survivor) {
    String keeper = keepOnlyFrom(leaver, survivor);

    on(leaver).call("close");

    assertThat(on(survivor).call("stopCause", keeper)).isEqualTo("SHUTDOWN");
    assertRecovered(survivor, leaver + " closed");
  }

  /** Last, to save time: a later test has to start the killed JVM again. */
  @BothWays
  @Order(Integer.MAX_VALUE)
  void aCrashFreesWhatOnlyThatNodeKept(String victim, String survivor) {
    String keeper = keepOnlyFrom(victim, survivor);

    on(victim).kill();

    assertThat(on(survivor).call("stopCause", keeper)).isEqualTo("NODE_LOST");
    assertRecovered(survivor, victim + " crashed");
  }

  /** Makes a cycle through all three nodes. The holder keeps a reference to the other's actor. */
  private String cycle(String holder, String other) {
    String third = on(holder).call("spawn", SEED);
    String second = on(holder).call("spawn", holder, third);
    String first = on(holder).call("spawn", other, second);
    on(holder).call("keep", third, first);
    on(holder).call("release", second, third);
    return first;
  }

  /** Makes a cycle on the two survivors, and returns the named actor that alone keeps it. */
  private String keepOnlyFrom(String leaver, String survivor) {
    CommandedProcess node = on(survivor);
    String second = node.call("spawn", SEED);
    String first = node.call("spawn", survivor, second);
    node.call("keep", second, first);
    String keeper = node.call("spawn", leaver, first);
    node.call("register", "keeper", keeper);
    node.call("watch", keeper);
    node.call("release", first, second);
    assertThat(node.call("relay", keeper, "2")).isEqualTo(SEED);
    return keeper;
  }

  private void assertRecovered(String survivor, String loss) {
    for (String name : List.of(survivor, SEED)) {
      until(() -> assertThat(on(name).call("losses")).contains(loss));
    }
    untilEmpty(survivor, SEED);
    assertNoActorIsNamed("keeper", survivor);
    String successor = on(survivor).call("spawn", survivor);
    on(survivor).call("register", "keeper", successor);
    assertThat(on(SEED).call("lookup", "keeper")).isEqualTo(successor);
  }

  private void assertNoActorIsNamed(String name, String asked) {
    assertThatIllegalStateException()
        .isThrownBy(() -> on(asked).call("lookup", name))
        .withMessageContaining("No actor is registered");
  }

  void untilEmpty(String... names) {
    for (String name : names) {
      until(() -> assertThat(on(name).call("live")).as(name).isEqualTo("0"));
    }
  }

  CommandedProcess on(String name) {
    return nodes.get(name);
  }

  private void startIfDown(String name) throws IOException {
    if (on(name) == null || !on(name).isAlive()) {
      int port = name.equals(SEED) ? loopback.seedPort() : Loopback.freePort();
      String classPath =
          name.equals(RELEASED) ? releasedClassPath() : System.getProperty("java.class.path");
      Path log = Files.createDirectories(logs).resolve(name + "-" + port + ".log");
      nodes.put(name, new CommandedProcess(name, program, classPath, loopback, port, log));
    }
  }

  /** This JVM's class path, with the release in place of this build. */
  private String releasedClassPath() {
    List<Path> current = List.of(locationOf(ActorSystem.class), locationOf(Frame.class));
    Stream<Path> others =
        Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
            .map(Path::of)
            .filter(entry -> !current.contains(entry));
    return Stream.concat(Stream.of(library, codecs), others)
        .map(Path::toString)
        .collect(Collectors.joining(File.pathSeparator));
  }

  private static Path locationOf(Class<?> type) {
    return Path.of(URI.create(type.getProtectionDomain().getCodeSource().getLocation().toString()));
  }
}
