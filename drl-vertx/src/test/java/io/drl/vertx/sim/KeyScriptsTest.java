package io.drl.vertx.sim;

import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.Future;
import org.junit.jupiter.api.Test;

/** Executions in which a claim that rested on the map would give a key two actors. */
class KeyScriptsTest {

  /** The sleeper has a map of its own, and a list without the others. */
  @Test
  void aNodeThatWakesFromAPauseWaitsForTheHolder() {
    Script s = new Script(3);
    Actor first = getOrSpawn(s, 0);
    s.cut(2, 0, true);
    s.cut(2, 1, true);
    s.pass(4 * Script.HEARTBEAT);
    s.world.map.split(1 << 2, 0);
    s.network.list(2, 0, false);
    s.network.list(2, 1, false);

    Future<Actor> found = s.node(2).system.getOrSpawn(s.root(2), 0);
    s.run(2);
    assertThat(found.isComplete()).isFalse();
    s.world.settle();

    assertThat(found.result()).isSameAs(first);
  }

  @Test
  void aNodeThatIsPutOutStopsItsKeyedActorsAndSpawnsNone() {
    Script s = new Script(3);
    Actor own = getOrSpawn(s, 2);
    s.declare(0, 2);
    s.world.settle();

    assertThat(own.stopped).isTrue();
    assertThat(getOrSpawn(s, 2)).isNull();
    assertThat(getOrSpawn(s, 0).node).isSameAs(s.node(0));
  }

  @Test
  void ofTwoClaimsAtOnceOneWinsThoughEachNodeHasItsOwnMap() {
    for (int lead = 0; lead < 40; lead++) {
      Script s = new Script(2);
      s.world.map.split(1, 0);
      Future<Actor> one = s.node(lead % 2).system.getOrSpawn(s.root(lead % 2), 0);
      for (int step = 0; step < lead / 2; step++) {
        s.step();
      }
      Future<Actor> other = s.node(1 - lead % 2).system.getOrSpawn(s.root(1 - lead % 2), 0);
      for (int step = 0; step < 500; step++) {
        s.step();
      }

      assertThat(one.result()).isNotNull().isSameAs(other.result());
    }
  }

  @Test
  void aNewcomerWaitsForAListedNodeThatHasYetToAnswer() {
    Script s = new Script(1);
    s.world.clustered = true;
    Node holder = s.world.open(1, 1);
    s.node(0).close();
    s.world.settle();
    Actor first = getOrSpawn(s, 1);
    s.world.map.lose(100);
    s.world.open(2, 1);
    s.network.heal();
    s.cut(1, 2, true);

    Future<Actor> found = s.node(2).system.getOrSpawn(s.root(2), 0);
    s.pass(4 * Script.HEARTBEAT);
    assertThat(found.isComplete()).isFalse();
    s.cut(1, 2, false);
    s.pass(Script.HEARTBEAT);

    assertThat(found.result()).isSameAs(first);
    assertThat(first.node).isSameAs(holder);
  }

  private static Actor getOrSpawn(Script s, int node) {
    return s.getOrSpawn(s.root(node), 0);
  }
}
