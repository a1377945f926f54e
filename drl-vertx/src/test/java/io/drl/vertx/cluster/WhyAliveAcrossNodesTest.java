package io.drl.vertx.cluster;

import static io.drl.vertx.cluster.Waits.agent;
import static io.drl.vertx.cluster.Waits.get;
import static io.drl.vertx.cluster.Waits.until;
import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.KeepAlive;
import io.drl.vertx.Keeper;
import java.lang.ref.Reference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** {@code whyAlive} and the graph on real Hazelcast. */
class WhyAliveAcrossNodesTest {
  @RegisterExtension static final SharedCluster CLUSTER = new SharedCluster(60, "a", "b");

  @Test
  void followsOwnersFromNodeToNodeAndKeepsNoneAlive() {
    ActorSystem a = CLUSTER.open("a");
    ActorSystem b = CLUSTER.open("b");
    ActorRef<Agent.Command> last = agent(a, "a");
    ActorRef<Agent.Command> third = agent(a, "b", last);
    ActorRef<Agent.Command> second = agent(a, "a", third);
    ActorRef<Agent.Command> first = agent(a, "b", second);
    last.tell(new Agent.Keep(first));
    get(a.register("front door", first));
    last.release();
    third.release();
    second.release();
    first.release();

    for (ActorSystem asked : new ActorSystem[] {a, b}) {
      until(
          () -> {
            KeepAlive why = get(asked.whyAlive(last.address()));
            assertThat(why.detail()).contains("'front door'");
            assertThat(why.path())
                .extracting(step -> step.node() + " " + step.address())
                .containsExactly(
                    "b " + first.address(),
                    "a " + second.address(),
                    "b " + third.address(),
                    "a " + last.address());
          });
    }
    assertThat(get(a.graphAround(last.address(), 10)).toDot())
        .contains("\"%s\" -> \"%s\"".formatted(third.address(), last.address()))
        .contains("\"%s\" -> \"%s\"".formatted(first.address(), second.address()));

    get(b.unregister("front door"));
    Waits.untilEmpty(a, b);
  }

  @Test
  void bringsBackWhereAnotherNodeMadeItsReference() {
    ActorSystem a = CLUSTER.open("a");
    ActorSystem b = CLUSTER.open(SharedCluster.options("b").setDebug(true));
    ActorRef<Agent.Command> actor = agent(a, "a");
    get(a.register("shared", actor));
    ActorRef<Agent.Command> copy = shareOn(b);
    get(a.unregister("shared"));
    actor.release();

    until(
        () -> {
          KeepAlive why = get(a.whyAlive(actor.address()));
          assertThat(why.keeper()).isEqualTo(Keeper.OUTSIDE_REFERENCE);
          assertThat(why.detail()).contains("node b");
          assertThat(why.origin()).contains("shareOn");
        });
    Reference.reachabilityFence(copy);
  }

  @Test
  void saysSoWhenANodeIsGone() {
    ActorSystem a = CLUSTER.open("a");
    ActorSystem b = CLUSTER.open("b");
    ActorRef<Agent.Command> actor = agent(a, "b");
    get(b.close());

    assertThat(get(a.whyAlive(actor.address())).keeper()).isEqualTo(Keeper.UNREACHABLE_NODE);
  }

  private static ActorRef<Agent.Command> shareOn(ActorSystem system) {
    ActorRef<Agent.Command> found = get(system.lookup("shared"));
    ActorRef<Agent.Command> copy = found.share();
    found.release();
    return copy;
  }
}
