package io.drl.vertx.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

/**
 * Executions in which the library gives a key two actors on nodes that have not lost each other.
 * They record faults, and must be turned round when claims no longer rest on the map alone.
 */
class KnownKeyFaultsTest {
  private static final long SEED = 28;

  /** The sleeper has a map of its own, and asks nobody, since it has yet to hear from anybody. */
  @Test
  void aNodeThatWakesFromAPauseSpawnsASecondActor() {
    Script s = new Script(3);
    s.getOrSpawn(s.root(0), 0);
    s.cut(2, 0, true);
    s.cut(2, 1, true);
    s.pass(4 * Script.HEARTBEAT);
    s.world.map.split(1 << 2, 0);
    s.network.list(2, 0, false);
    s.network.list(2, 1, false);

    assertThatThrownBy(() -> s.getOrSpawn(s.root(2), 0)).hasMessageStartingWith("DUPLICATE");
    assertThat(s.world.running).allMatch(node -> node.member.lost().isEmpty());
  }

  /** The oracle lets this pass, since the nodes have lost each other. But the map is whole. */
  @Test
  void aNodeThatKnowsItIsPutOutSpawnsASecondActor() {
    Script s = new Script(3);
    Actor first = s.getOrSpawn(s.root(0), 0);
    s.declare(0, 2);
    s.world.settle();
    assertThat(s.node(2).member.isFenced()).isTrue();

    assertThat(s.getOrSpawn(s.root(2), 0).node).isSameAs(s.node(2));
    assertThat(first.stopped).isFalse();
    assertThat(s.world.map.lists(s.node(0))).isTrue();
  }

  /** Any change to the simulator moves the seed. {@code -Dsim.strictKeys=true} finds the next. */
  @Test
  void aRandomRunFindsSuchAFault() {
    assertThatThrownBy(() -> new Run(Scenario.FAULTS, SEED, new RunTotals(), true).play())
        .hasMessageStartingWith("DUPLICATE");
  }
}
