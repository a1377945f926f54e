package io.drl.vertx.cluster;

import static io.drl.vertx.cluster.Waits.actor;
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
    ActorRef<CommandActor.Command> last = actor(a, "a");
    ActorRef<CommandActor.Command> third = actor(a, "b", last);
    ActorRef<CommandActor.Command> second = actor(a, "a", third);
    ActorRef<CommandActor.Command> first = actor(a, "b", second);
    last.tell(new CommandActor.Keep(first));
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
    ActorRef<CommandActor.Command> actor = actor(a, "a");
    get(a.register("shared", actor));
    ActorRef<CommandActor.Command> copy = shareOn(b);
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
    ActorRef<CommandActor.Command> actor = actor(a, "b");
    get(b.close());

    assertThat(get(a.whyAlive(actor.address())).keeper()).isEqualTo(Keeper.UNREACHABLE_NODE);
  }

  private static ActorRef<CommandActor.Command> shareOn(ActorSystem system) {
    ActorRef<CommandActor.Command> found = get(system.lookup("shared"));
    ActorRef<CommandActor.Command> copy = found.share();
    found.release();
    return copy;
  }
}
