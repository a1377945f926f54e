package io.drl.vertx.cluster;

import static io.drl.vertx.cluster.Waits.get;
import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.Actor;
import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.ActorVerticle;
import io.drl.vertx.Placement;
import io.drl.vertx.SpawnOptions;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What the clustered event bus does on an actor's behalf, and how long that keeps the actor. */
class ClusteredBusPinsTest {
  @RegisterExtension static final SharedCluster CLUSTER = new SharedCluster(30, "a", "b", "c");

  /** Node b runs no system, so it is the actor's send that opens the connection to it. */
  @Test
  void theConnectionThatAnActorOpensDoesNotKeepIt() {
    ActorSystem system = CLUSTER.open("a");
    Promise<Object> arrived = Promise.promise();
    get(
        CLUSTER
            .vertx("b")
            .eventBus()
            .consumer("audit", message -> arrived.complete(message.body()))
            .completion());

    system
        .spawn(
            () ->
                new ActorVerticle<Object>() {
                  @Override
                  public Future<?> start() {
                    vertx.eventBus().send("audit", "entry");
                    return arrived.future();
                  }

                  @Override
                  protected void receive(Object message) {}
                })
        .release();

    assertThat(get(arrived.future())).isEqualTo("entry");
    Waits.untilEmpty(system);
  }

  /** From a third node, since only the first send to a node opens a connection. */
  @Test
  void norDoesItKeepAnActorThatCountsItsFutures() {
    ActorSystem system = CLUSTER.open("c");
    List<Object> arrived = new CopyOnWriteArrayList<>();
    get(
        CLUSTER
            .vertx("b")
            .eventBus()
            .consumer("log", message -> arrived.add(message.body()))
            .completion());

    ActorRef<String> sender =
        system.spawn(
            () ->
                new Actor<>() {
                  @Override
                  protected void receive(String entry) {
                    vertx.eventBus().send("log", entry);
                  }
                });
    sender.tell("first");
    sender.release();
    Waits.untilEmpty(system);

    get(CLUSTER.vertx("c").eventBus().<String>sender("log").write("second"));
    Awaitility.await().until(() -> arrived.size() == 2);
    assertThat(system.statistics().getLateCallbacks()).isZero();
  }

  /** Requests to one address share a lookup, and all fail on the thread of the first. */
  @Test
  void requestersAreAwakeInTheCallbacksOfRequestsThatFailTogether() {
    ActorSystem system = CLUSTER.open("a");
    SpawnOptions spread = new SpawnOptions().setPlacement(Placement.SPREAD);

    for (int round = 0; round < 20; round++) {
      String address = "nobody-" + round;
      List<Future<String>> answers = new ArrayList<>();
      for (int i = 0; i < 10; i++) {
        ActorRef<ActorRef<String>> requester = system.spawn(spread, () -> new Requester(address));
        answers.add(requester.ask(replyTo -> replyTo));
        requester.release();
      }
      assertThat(get(Future.all(answers)).<String>list()).containsOnly("failed");
    }

    Waits.untilEmpty(system);
  }

  private static final class Requester extends ActorVerticle<ActorRef<String>> {
    private final String address;

    Requester(String address) {
      this.address = address;
    }

    @Override
    protected void receive(ActorRef<String> replyTo) {
      vertx.eventBus().request(address, "").onFailure(cause -> replyTo.tell("failed"));
    }
  }
}
