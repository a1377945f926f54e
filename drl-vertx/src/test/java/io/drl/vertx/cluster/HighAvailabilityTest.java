package io.drl.vertx.cluster;

import static io.drl.vertx.cluster.Waits.get;
import static io.drl.vertx.cluster.Waits.until;
import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.Actor;
import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.StopCause;
import io.vertx.core.DeploymentOptions;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.spi.cluster.hazelcast.HazelcastClusterManager;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Roots that Vert.x would deploy again after a crash. */
class HighAvailabilityTest {
  public static final class Job extends Actor<String> {
    @Override
    public Future<?> start() {
      return ActorSystem.of(vertx).register("job", self());
    }

    @Override
    protected void receive(String message) {
      stopSelf();
    }
  }

  public static final class Brief extends Actor<String> {
    @Override
    public Future<?> start() {
      self().tell("done");
      return Future.succeededFuture();
    }

    @Override
    protected void receive(String message) {
      stopSelf();
    }
  }

  @Test
  void aRootThatStopsItselfIsTakenOffTheListForFailover() {
    Loopback loopback = Loopback.create(60);
    HazelcastClusterManager manager = loopback.manager(loopback.seedPort());
    VertxOptions options = new VertxOptions().setHAEnabled(true);
    options.getEventBusOptions().setHost("127.0.0.1");
    Vertx vertx = get(Vertx.builder().with(options).withClusterManager(manager).buildClustered());
    try {
      String id =
          get(
              vertx.deployVerticle(
                  "java:" + Job.class.getName(), new DeploymentOptions().setHa(true)));
      Map<String, String> listed = manager.getSyncMap("__vertx.haInfo");
      until(() -> assertThat(listed.get(manager.getNodeId())).contains(id));
      ActorRef<String> job = get(ActorSystem.of(vertx).lookup("job"));
      Future<StopCause> stopped = job.stopped();

      job.tell("done");

      get(stopped);
      assertThat(listed.get(manager.getNodeId())).doesNotContain(id);

      for (int i = 0; i < 20; i++) {
        String brief =
            get(
                vertx.deployVerticle(
                    "java:" + Brief.class.getName(), new DeploymentOptions().setHa(true)));
        until(() -> assertThat(vertx.deploymentIDs()).doesNotContain(brief));
      }
      assertThat(listed.get(manager.getNodeId())).doesNotContain("Brief");
    } finally {
      get(vertx.close());
    }
  }
}
