package io.drl.vertx.cluster;

import static io.drl.vertx.cluster.Waits.actor;
import static io.drl.vertx.cluster.Waits.failureOf;
import static io.drl.vertx.cluster.Waits.get;
import static io.drl.vertx.cluster.Waits.relay;
import static io.drl.vertx.cluster.Waits.until;
import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.cluster.CommandActor.Command;
import io.vertx.core.Future;
import io.vertx.core.eventbus.EventBusOptions;
import io.vertx.core.shareddata.AsyncMap;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The tests change the map of names as a crash or a merge of the cluster manager does. */
class NameRepairTest {
  @RegisterExtension static final SharedCluster cluster = new SharedCluster(60, "a", "b");

  private final ActorSystem a = cluster.open("a");
  private final ActorSystem b = cluster.open("b");
  private final AsyncMap<String, String> map =
      get(cluster.vertx("a").sharedData().getClusterWideMap("__drl.names"));

  @Test
  void anEntryThatCameBackDoesNotBlockItsName() {
    get(a.register("name", actor(a, "a")));
    String entry = get(map.get("name"));
    get(a.unregister("name"));
    get(map.put("name", entry));

    get(b.register("name", actor(b, "b")));

    assertThat(relay(get(a.lookup("name")), 0)).isEqualTo("b");
  }

  @Test
  void aHolderThatTheManagerDoesNotListDoesNotCount() {
    get(a.register("name", actor(a, "a")));
    until(() -> assertThat(get(b.nodes())).hasSize(2));
    get(map.put("orphan", get(map.get("name")).split(" ", -1)[0] + " not-listed"));

    get(b.register("orphan", actor(b, "b")));

    assertThat(relay(get(a.lookup("orphan")), 0)).isEqualTo("b");
  }

  @Test
  void theHolderOfAKeyCountsUntilItIsLost() {
    List.of(a, b)
        .forEach(system -> system.registerActorType("keyed", key -> new CommandActor(List.of())));
    ActorRef<Command> first = get(a.getOrSpawn("keyed", "k"));
    String name = "__drl.key:5:keyedk";
    get(map.put(name, get(map.get(name)).split(" ", -1)[0] + " not-listed"));

    assertThat(get(b.getOrSpawn("keyed", "k")).address()).isEqualTo(first.address());
    get(b.declareLost("a"));
    assertThat(relay(get(b.getOrSpawn("keyed", "k")), 0)).isEqualTo("b");
  }

  @Test
  void afterAChangeOfMembersOwnersRepairTheMapAndAnswerForIt() {
    ActorRef<Command> owner = actor(a, "a");
    ActorRef<Command> rival = actor(b, "b");
    for (String name : List.of("lost", "freed")) {
      get(a.register(name, owner));
    }
    String entry = get(map.get("freed"));
    get(a.unregister("freed"));
    get(map.clear());
    get(map.put("freed", entry));

    cluster.start("plain", new EventBusOptions());

    until(() -> assertThat(get(map.keys())).containsExactly("lost"));

    // The map may lose more before it settles.
    get(map.remove("lost"));
    assertThat(failureOf(b.register("lost", rival))).hasMessageContaining("is taken");
    get(map.remove("lost"));
    assertThat(relay(get(b.lookup("lost")), 0)).isEqualTo("a");
  }

  @Test
  void entriesThatVanishWithNoChangeOfMembersAreRestored() {
    get(a.register("name", actor(a, "a")));
    get(map.clear());

    until(() -> assertThat(get(map.keys())).containsExactly("name"));
  }

  @Test
  void oneOfTwoClaimsAtOnceWins() {
    ActorRef<Command> onA = actor(a, "a");
    ActorRef<Command> onB = actor(b, "b");
    for (int i = 0; i < 50; i++) {
      Future<Void> first = a.register("race-" + i, onA);
      Future<Void> second = b.register("race-" + i, onB);
      get(Future.join(first, second).otherwiseEmpty());
      assertThat(first.succeeded()).isNotEqualTo(second.succeeded());
    }
  }
}
