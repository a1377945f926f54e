package io.drl.vertx.cluster;

import static io.drl.vertx.cluster.Waits.actor;
import static io.drl.vertx.cluster.Waits.get;
import static io.drl.vertx.cluster.Waits.until;
import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.codecs.Address;
import io.vertx.core.eventbus.DeliveryOptions;
import io.vertx.core.shareddata.AsyncMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The names on the event bus and in the cluster manager, by which nodes of any build meet. */
class ClusterNamesTest {
  @RegisterExtension static final SharedCluster cluster = new SharedCluster(60, "a", "b");

  private final String nodeId = cluster.instance("a").manager().getNodeId();

  @Test
  void framesArriveAtTheAddressOfTheNodeWithTheirCodec() {
    ActorSystem system = cluster.open("a");
    // Only a frame from another node is decoded, and that node needs the codec too.
    get(cluster.open("b").nodes());
    until(() -> assertThat(get(system.nodes())).hasSize(2));

    DeliveryOptions asFrame = new DeliveryOptions().setCodecName("drl.frame");
    cluster.vertx("b").eventBus().send("drl.node." + nodeId, new byte[0], asFrame);

    until(() -> assertThat(system.statistics().getMalformedFrames()).isEqualTo(1));
  }

  @Test
  void aNameMapsToTheIncarnationAndTheNodeId() {
    ActorSystem system = cluster.open("a");
    ActorRef<?> actor = actor(system, "a");
    get(system.register("lobby", actor));

    AsyncMap<String, String> names =
        get(cluster.vertx("a").sharedData().getClusterWideMap("__drl.names"));
    long incarnation = Address.parse(actor.address()).node();
    assertThat(get(names.entries()))
        .isEqualTo(Map.of("lobby", "%x %s".formatted(incarnation, nodeId)));
  }
}
