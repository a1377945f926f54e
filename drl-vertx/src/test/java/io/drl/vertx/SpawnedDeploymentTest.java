package io.drl.vertx;

import static io.drl.vertx.ScriptedActor.script;
import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.VerticleBase;
import io.vertx.core.Vertx;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

/** A spawned actor among Vert.x's deployments, with plain verticles as its children. */
class SpawnedDeploymentTest extends OneInstance {
  private final List<String> log = new CopyOnWriteArrayList<>();

  private record Deployed(ActorRef<Object> actor, String id, String childId) {}

  private Deployed withChild(Supplier<Future<?>> childStop) {
    VerticleBase child =
        new VerticleBase() {
          @Override
          public Future<?> stop() {
            log.add("child");
            return childStop.get();
          }
        };
    ActorRef<Object> actor =
        system.spawn(() -> ScriptedActor.stopping(me -> Future.succeededFuture(log.add("actor"))));
    Promise<String> id = Promise.promise();
    Promise<String> childId = Promise.promise();
    actor.tell(
        script(
            me -> {
              id.complete(Vertx.currentContext().deploymentID());
              me.hold(vertx.deployVerticle(child)).onComplete(childId);
            }));
    return new Deployed(actor, await(id.future()), await(childId.future()));
  }

  @Test
  void undeployStopsTheChildrenFirstAndWorksOnce() {
    Deployed deployed = withChild(Future::succeededFuture);
    assertThat(deployed.id()).isNotEqualTo(deployed.childId());
    assertThat(vertx.deploymentIDs()).contains(deployed.id(), deployed.childId());

    await(vertx.undeploy(deployed.id()));

    assertThat(log).containsExactly("child", "actor");
    assertThat(vertx.deploymentIDs()).doesNotContain(deployed.id(), deployed.childId());
    assertThat(failureOf(vertx.undeploy(deployed.id()))).isInstanceOf(IllegalStateException.class);
    deployed.actor().release();
  }

  @Test
  void aChildThatHasBeenUndeployedIsNotStoppedAgain() {
    Deployed deployed = withChild(Future::succeededFuture);

    await(vertx.undeploy(deployed.childId()));
    await(vertx.undeploy(deployed.id()));

    assertThat(log).containsExactly("child", "actor");
    deployed.actor().release();
  }

  @Test
  void anActorThatStopsTakesItsChildrenAlongThoughOneFailsToStop() {
    Deployed deployed = withChild(() -> Future.failedFuture("stuck"));

    deployed.actor().tell(script(ScriptedActor::stopSelf));

    untilLive(0);
    assertThat(log).containsExactly("actor", "child");
    assertThat(vertx.deploymentIDs()).doesNotContain(deployed.id(), deployed.childId());
    deployed.actor().release();
  }
}
