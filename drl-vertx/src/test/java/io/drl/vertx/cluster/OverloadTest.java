package io.drl.vertx.cluster;

import static io.drl.vertx.cluster.Waits.actor;
import static io.drl.vertx.cluster.Waits.get;
import static io.drl.vertx.cluster.Waits.relay;
import static io.drl.vertx.cluster.Waits.until;
import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.ActorVerticle;
import io.drl.vertx.SpawnOptions;
import io.drl.vertx.cluster.CommandActor.Command;
import io.vertx.core.ThreadingModel;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class OverloadTest {
  private static final int BUFFER = 1 << 20;

  @RegisterExtension static final SharedCluster cluster = new SharedCluster(60, "a", "b");

  @Test
  void aSlowActorsSenderIsRefusedWhileItsNeighbourIsServed() {
    ActorSystem a = cluster.open(SharedCluster.options("a").setLinkBufferSize(BUFFER));
    ActorSystem b = cluster.open("b");
    Semaphore gate = new Semaphore(0);
    AtomicInteger handled = new AtomicInteger();
    get(
        b.register(
            "slow",
            b.spawn(
                new SpawnOptions().setThreadingModel(ThreadingModel.WORKER),
                () ->
                    new ActorVerticle<byte[]>() {
                      @Override
                      protected void receive(byte[] message) {
                        gate.acquireUninterruptibly();
                        handled.incrementAndGet();
                      }
                    })));
    ActorRef<byte[]> slow = get(a.lookup("slow"));
    ActorRef<Command> neighbour = actor(a, "b");

    int accepted = 0;
    try {
      for (int round = 0; round < 3; round++) {
        accepted += fill(slow);
        until(() -> assertThat(a.statistics().getLinkBacklog()).isZero());
        assertThat(relay(neighbour, 0)).isEqualTo("b");
      }
      assertThat(accepted).isBetween(BUFFER / 2048, BUFFER / 1024);
    } finally {
      gate.release(Integer.MAX_VALUE);
    }

    int sent = accepted;
    until(() -> assertThat(handled).hasValue(sent));
    until(() -> assertThat(fill(slow)).isPositive());
  }

  private static int fill(ActorRef<byte[]> target) {
    int accepted = 0;
    try {
      for (; accepted < BUFFER / 256; accepted++) {
        target.tell(new byte[1024]);
      }
    } catch (IllegalStateException full) {
      assertThat(full).hasMessageContaining("linkBufferSize");
    }
    return accepted;
  }
}
