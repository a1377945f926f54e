package io.drl.vertx.cluster;

import static io.drl.vertx.cluster.PatternsNode.EVERYWHERE;
import static io.drl.vertx.cluster.PatternsNode.ONLY_ON;
import static io.drl.vertx.cluster.Waits.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;

/** The mixed cluster beside release 0.2.0, which adds keys, watches and write streams. */
class MixedCluster020IT extends MixedClusterIT {
  MixedCluster020IT() {
    super("0.2.0", PatternsNode.class);
  }

  @BothWays
  void everyNodeGetsTheSameActorForAKey(String host, String other) {
    String actor = on(host).call("getOrSpawn", EVERYWHERE, "ada");

    for (String name : List.of(other, SEED)) {
      assertThat(on(name).call("getOrSpawn", EVERYWHERE, "ada")).isEqualTo(actor);
      assertThat(on(name).call("relay", actor, "0")).isEqualTo(host);
    }
    nodes.values().forEach(node -> node.call("release", actor));
    untilNoKeyIsLeft();
  }

  @BothWays
  void nodesThatRaceForKeysSpawnOneActorForEach(String first, String second) {
    int rounds = 20;
    int keysPerRound = 5;
    for (int round = 0; round < rounds; round++) {
      String keys =
          IntStream.range(round * keysPerRound, (round + 1) * keysPerRound)
              .mapToObj(number -> "k" + number)
              .collect(Collectors.joining(" "));
      List<Supplier<String>> racing =
          Stream.of(first, second, SEED)
              .map(name -> on(name).begin("getOrSpawn", EVERYWHERE, keys))
              .toList();
      List<String> actors = racing.stream().map(Supplier::get).toList();

      assertThat(actors).containsOnly(actors.get(0));
    }
    assertThat(
            nodes.values().stream().mapToInt(node -> Integer.parseInt(node.call("spawned"))).sum())
        .isEqualTo(rounds * keysPerRound);
  }

  @BothWays
  void aKeyGoesToTheOnlyBuildThatHasItsType(String caller, String host) {
    String actor = on(caller).call("getOrSpawn", ONLY_ON + host, "ada");

    assertThat(on(caller).call("relay", actor, "0")).isEqualTo(host);
    for (String name : List.of(host, SEED)) {
      assertThat(on(name).call("getOrSpawn", ONLY_ON + host, "ada")).isEqualTo(actor);
    }
    nodes.values().forEach(node -> node.call("release", actor));
    untilNoKeyIsLeft();
  }

  @BothWays
  void aLingeredKeyStaysUntilItsLastKeeperOnTheOtherBuildLetsGo(String host, String other) {
    String kept = on(host).call("getOrSpawn", EVERYWHERE, "kept");
    String keeper = cycleThrough(other, host, "kept");
    // That a later key goes shows that trials get their snapshots from the other build.
    on(host).call("getOrSpawn", EVERYWHERE, "dropped");
    on(other).call("release", cycleThrough(other, host, "dropped"));
    for (String name : List.of(host, other)) {
      until(() -> assertThat(on(name).call("live")).as(name).isEqualTo("1"));
    }
    nodes.values().forEach(node -> node.call("collect"));

    assertThat(on(other).call("relay", keeper, "1")).isEqualTo(host);
    assertThat(on(SEED).call("getOrSpawn", EVERYWHERE, "kept")).isEqualTo(kept);
    on(SEED).call("release", kept);

    on(other).call("release", keeper);
    untilNoKeyIsLeft();
    String successor = on(other).call("getOrSpawn", EVERYWHERE, "kept");
    assertThat(on(other).call("relay", successor, "0")).isEqualTo(other);
  }

  @Test
  void keysOfBothBuildsThatKeepEachOtherStayAndWhyAliveNamesTheRelease() {
    String ours = on(CURRENT).call("getOrSpawn", ONLY_ON + CURRENT, "ours");
    String theirs = on(CURRENT).call("getOrSpawn", ONLY_ON + RELEASED, "theirs");
    on(CURRENT).call("keep", ours, theirs);
    on(CURRENT).call("keep", theirs, ours);
    List.of(ours, theirs).forEach(actor -> on(CURRENT).call("release", actor));

    until(
        () ->
            assertThat(on(CURRENT).call("whyDetail", ours))
                .contains("Node " + RELEASED, "before 0.3.0"));
    nodes.values().forEach(node -> node.call("collect"));
    assertThat(on(CURRENT).call("getOrSpawn", ONLY_ON + RELEASED, "theirs")).isEqualTo(theirs);
  }

  @Test
  void keyedTypesWorkBesideTheReleaseWhichCannotBeSentAKeyReference() {
    on(CURRENT).call("hostKeyed");
    assertThat(on(SEED).call("askKeyed", "ada")).isEqualTo(CURRENT);

    String receiver = on(CURRENT).call("spawn", RELEASED);
    assertThatThrownBy(() -> on(CURRENT).call("sendKeyRef", receiver))
        .hasMessageContainingAll("key reference", "before 0.3.0");
  }

  @BothWays
  void aKeyIsTakenOverAfterItsNodeCloses(String leaver, String survivor) {
    String before = on(leaver).call("getOrSpawn", EVERYWHERE, "ada");
    assertThat(on(survivor).call("getOrSpawn", EVERYWHERE, "ada")).isEqualTo(before);

    on(leaver).call("close");

    String after = on(survivor).call("getOrSpawn", EVERYWHERE, "ada");
    assertThat(on(survivor).call("relay", after, "0")).isEqualTo(survivor);
    assertThat(on(SEED).call("getOrSpawn", EVERYWHERE, "ada")).isEqualTo(after);
  }

  @BothWays
  void aWatcherHearsWhyEachActorOfTheOtherBuildStopped(String home, String host) {
    String watcher = on(home).call("watcher");
    String quitter = watched(home, watcher, host);
    String garbage = watched(home, watcher, host);
    String stayer = watched(home, watcher, host);
    on(home).call("release", watcher);

    on(home).call("quit", quitter);
    untilNoticed(home, quitter + " STOPPED");
    on(home).call("release", garbage);
    untilNoticed(home, quitter + " STOPPED", garbage + " COLLECTED");
    on(host).call("close");
    untilNoticed(home, quitter + " STOPPED", garbage + " COLLECTED", stayer + " SHUTDOWN");
    untilEmpty(home);
  }

  @BothWays
  void unwatchCancelsTheNoticeAndFreesTheWatcher(String home, String host) {
    String watcher = on(home).call("watcher");
    String cancelled = watched(home, watcher, host);
    String standing = watched(home, watcher, host);
    String survivor = watched(home, watcher, host);
    on(home).call("unwatch", watcher, cancelled);
    on(home).call("unwatch", watcher, survivor);

    // A notice of the first stop would have come before that of the second.
    on(home).call("watch", cancelled);
    on(home).call("quit", cancelled);
    assertThat(on(home).call("stopCause", cancelled)).isEqualTo("STOPPED");
    on(home).call("quit", standing);
    untilNoticed(home, standing + " STOPPED");

    on(home).call("release", watcher);
    untilEmpty(home);
    assertThat(on(home).call("relay", survivor, "0")).isEqualTo(host);
  }

  /** Among the last, since a later test has to start the killed JVM again. */
  @BothWays
  @Order(Integer.MAX_VALUE)
  void aWatcherHearsThatTheOtherBuildsNodeIsLost(String victim, String home) {
    String watcher = on(home).call("watcher");
    String target = watched(home, watcher, victim);
    on(home).call("release", watcher);

    on(victim).kill();

    untilNoticed(home, target + " NODE_LOST");
    untilEmpty(home);
    until(() -> assertThat(on(SEED).call("losses")).contains(victim + " crashed"));
  }

  @BothWays
  void aStreamIsHeldBackByTheMailboxCapacityAndStaysInOrder(String writer, String host) {
    assertStreams(writer, host, 4, 4, 500);
  }

  @BothWays
  void aStreamToAnUnboundedMailboxIsHeldBackByItsQueueAndStaysInOrder(String writer, String host) {
    assertStreams(writer, host, 0, 1_024, 5_000);
  }

  /** Streams to an actor that stalls, which must stop the writer after so many items. */
  private void assertStreams(String writer, String host, int capacity, int window, int items) {
    String sink = on(host).call("sink", String.valueOf(capacity));
    on(host).call("register", "sink", sink);
    on(writer).call("lookup", "sink");
    on(writer).call("stream", sink, String.valueOf(items));

    assertThat(on(writer).call("fill")).asInt().isEqualTo(window);
    // The actor has taken one, and the rest are in its mailbox.
    until(() -> assertThat(on(host).call("waiting")).asInt().isGreaterThanOrEqualTo(window - 1));
    assertThat(on(writer).call("fill")).asInt().isZero();

    on(host).call("openGate");
    on(writer).call("finish");
    assertThat(on(host).call("count", sink)).asInt().isEqualTo(items);
    assertThat(on(host).call("deadLetters")).asInt().isZero();
  }

  /**
   * Puts a keyed actor that the host holds in a cycle with a new actor of the other node, and gives
   * that. The other node's reference to it is then the only one from outside.
   */
  private String cycleThrough(String other, String host, String key) {
    String keyed = on(other).call("getOrSpawn", EVERYWHERE, key);
    String keeper = on(other).call("spawn", other, keyed);
    on(other).call("keep", keyed, keeper);
    on(other).call("release", keyed);
    on(host).call("release", keyed);
    return keeper;
  }

  /** Gives a new actor on the host, which the watcher watches and its node holds. */
  private String watched(String home, String watcher, String host) {
    String target = on(home).call("spawn", host);
    on(home).call("startWatch", watcher, target);
    return target;
  }

  private void untilNoticed(String home, String... notices) {
    until(() -> assertThat(on(home).call("notices")).isEqualTo(List.of(notices).toString()));
  }

  private void untilNoKeyIsLeft() {
    untilEmpty(RELEASED, CURRENT, SEED);
    until(() -> assertThat(on(SEED).call("entries")).isEqualTo("0"));
  }
}
