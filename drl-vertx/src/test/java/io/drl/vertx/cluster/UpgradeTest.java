package io.drl.vertx.cluster;

import static io.drl.vertx.cluster.Waits.actor;
import static io.drl.vertx.cluster.Waits.failureOf;
import static io.drl.vertx.cluster.Waits.get;
import static io.drl.vertx.cluster.Waits.relay;
import static io.drl.vertx.cluster.Waits.until;
import static io.drl.vertx.cluster.Waits.untilEmpty;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.ActorVerticle;
import io.drl.vertx.NodeLoss;
import io.drl.vertx.cluster.CommandActor.Command;
import io.drl.vertx.impl.payload.Versions;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** What a rolling upgrade does: nodes close and rejoin, with other versions of the messages. */
class UpgradeTest {
  @RegisterExtension static final SharedCluster cluster = new SharedCluster(60, "a", "b", "c");

  @Test
  void aReferenceInAnUnknownComponentIsReleased(@TempDir Path folder) {
    Class<?> newer =
        Versions.compile(folder, "record R(ActorRef<String> extra, int n) {}", "new R(ref, 3)");
    Class<?> older = Versions.compile(folder, "record R(int n) {}", "null");
    ActorSystem a = cluster.open("a").registerMessageType(newer.getDeclaredClasses()[0]);
    ActorSystem b =
        cluster
            .open(SharedCluster.options("b").setJvmCollectionBudget(0))
            .registerMessageType(older.getDeclaredClasses()[0]);
    List<Object> arrived = new CopyOnWriteArrayList<>();
    get(
        b.register(
            "inbox",
            b.spawn(
                () ->
                    new ActorVerticle<Object>() {
                      @Override
                      protected void receive(Object message) {
                        arrived.add(message);
                      }
                    })));
    ActorRef<Command> carried = actor(a, "a");

    get(a.lookup("inbox")).tell(Versions.sample(newer, carried));
    carried.release();

    untilEmpty(a);
    until(() -> assertThat(arrived).singleElement().hasToString("R[n=3]"));
  }

  @Test
  void spawnAnywherePassesOverANodeThatIsClosing() {
    ActorSystem a = cluster.open("a");
    ActorSystem b = cluster.open("b");
    actor(a, "b");
    Promise<Void> drained = Promise.promise();
    get(
        cluster
            .vertx("b")
            .deployVerticle(
                new ActorVerticle<Object>() {
                  @Override
                  protected void receive(Object message) {}

                  @Override
                  public Future<?> stop() {
                    return drained.future();
                  }
                }));
    Future<Void> closed = b.close();

    for (int i = 0; i < 4; i++) {
      assertThat(relay(get(a.spawnAnywhere(CommandActor.TYPE, List.of())), 0)).isEqualTo("a");
    }
    assertThat(failureOf(a.spawnOn("b", CommandActor.TYPE, List.of())))
        .hasMessage("Node 'b' is closing.");
    drained.complete();
    while (!closed.isComplete()) {
      assertThat(relay(get(a.spawnAnywhere(CommandActor.TYPE, List.of())), 0)).isEqualTo("a");
    }
  }

  @Test
  void anAskOutlivesTheNodeThatForwardedIt() {
    ActorSystem a = cluster.open("a");
    ActorSystem b = cluster.open("b");
    ActorSystem c = cluster.open("c");
    Promise<ActorRef<String>> arrived = Promise.promise();
    get(
        c.register(
            "back",
            c.spawn(
                () ->
                    new ActorVerticle<CommandActor.Relay>() {
                      @Override
                      protected void receive(CommandActor.Relay relay) {
                        arrived.complete(relay.replyTo().share());
                      }
                    })));
    List<NodeLoss> losses = Waits.record(a.nodeLosses());
    Future<String> answer =
        actor(a, "b", get(a.lookup("back"))).ask(replyTo -> new CommandActor.Relay(1, replyTo));
    ActorRef<String> replyTo = get(arrived.future());

    get(b.close());
    until(() -> assertThat(losses).hasSize(1));
    replyTo.tell("late");

    assertThat(get(answer)).isEqualTo("late");
  }

  @Test
  void aNodeRejoinsWithItsOptionsWhicheverCallComesFirst() {
    get(cluster.open("a").close());

    ActorSystem early = ActorSystem.of(cluster.vertx("a"));

    assertThat(early.nodeName()).isEqualTo("a");
    assertThat(cluster.open("a")).isSameAs(early);
    assertThatThrownBy(() -> cluster.open("a")).hasMessageContaining("has an actor system already");
  }
}
