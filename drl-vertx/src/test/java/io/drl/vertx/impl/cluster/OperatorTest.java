package io.drl.vertx.impl.cluster;

import static io.drl.vertx.impl.cluster.InstantCluster.HEARTBEAT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.drl.vertx.codecs.NodeSet;
import io.drl.vertx.impl.cluster.InstantCluster.Player;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Which node is put out, by a split that heals or by an operator's word. */
class OperatorTest {
  private final InstantCluster cluster = new InstantCluster(true);

  private Player open(String id, String name) {
    return cluster.open(id, name, cluster.settings);
  }

  private Player crashed(String id, String name) {
    Player player = open(id, name);
    cluster.pass(HEARTBEAT);
    cluster.players.remove(id);
    cluster.listed.remove(id);
    cluster.pass(4 * HEARTBEAT);
    return player;
  }

  /** The single node has fenced only one of the two, so it still lists the other as a member. */
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theMajorityStaysWhicheverHasTheLowestIncarnation(boolean singleIsFirst) {
    Player first = open("1", "1");
    Player middle = open("2", "2");
    Player last = open("3", "3");
    Player single = singleIsFirst ? first : last;
    Player other = singleIsFirst ? last : first;
    cluster.isolate(single.id);
    cluster.pass(4 * HEARTBEAT);
    single.member.declareLost(middle.node);
    middle.member.declareLost(single.node);
    cluster.pass(HEARTBEAT);

    cluster.cut = (from, to) -> Set.of(single.id, other.id).containsAll(List.of(from, to));
    cluster.pass(3 * HEARTBEAT);
    cluster.heal();
    cluster.pass(3 * HEARTBEAT);

    assertThat(List.of(first, middle, last))
        .filteredOn(each -> each.member.isFenced())
        .containsExactly(single);
  }

  @Test
  void aNameMeansTheCrashedNodeAlsoToOneThatJoinedAfterTheCrash() {
    Player client = open("client", "client");
    Player old = crashed("old", "worker");
    open("new", "worker");
    Player admin = open("admin", "admin");

    assertThat(client.member.meantBy("worker", cluster.now)).isEqualTo(NodeSet.of(old.node));
    assertThat(admin.member.meantBy("worker", cluster.now)).isEqualTo(NodeSet.of(old.node));
  }

  @Test
  void onceTheCrashedNodeIsLostItsNameMeansNobodyWhileTheReplacementAnswers() {
    Player client = open("client", "client");
    client.member.declareLost(crashed("old", "worker").node);
    Player replacement = open("new", "worker");
    Player admin = open("admin", "admin");

    for (Player operator : List.of(client, admin)) {
      assertThatThrownBy(() -> operator.member.meantBy("worker", cluster.now))
          .hasMessageContaining("lost already");
    }
    cluster.isolate("new");
    cluster.pass(4 * HEARTBEAT);
    assertThat(admin.member.meantBy("worker", cluster.now)).isEqualTo(NodeSet.of(replacement.node));
  }

  @Test
  void aSilentNodeOfUnknownNameMayBeTheOneThatIsMeant() {
    cluster.open(
        "client", "client", new Settings(HEARTBEAT, InstantCluster.GRACE, true, 1 << 20, 1));
    crashed("old", "worker");
    open("new", "worker");
    Player admin = open("admin", "admin");

    assertThatThrownBy(() -> admin.member.meantBy("worker", cluster.now))
        .hasMessageContaining("does not know");
  }

  @Test
  void aNodeThatAnswersAndReplacedNobodyCanBeMeant() {
    Player worker = open("worker", "worker");
    assertThat(open("admin", "admin").member.meantBy("worker", cluster.now))
        .isEqualTo(NodeSet.of(worker.node));
  }
}
