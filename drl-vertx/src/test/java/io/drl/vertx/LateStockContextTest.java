package io.drl.vertx;

import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.ThreadingModel;
import io.vertx.core.internal.ContextInternal;
import org.junit.jupiter.api.Test;

/** A spawned Actor gets the stock context behind its own only when something needs that. */
class LateStockContextTest extends OneInstance {
  private final Promise<Context> started = Promise.promise();

  private final class Quiet extends Actor<ActorRef<Object>> {
    @Override
    public Future<?> start() {
      started.complete(context);
      return Future.succeededFuture();
    }

    @Override
    protected void receive(ActorRef<Object> replyTo) {
      replyTo.tell(context.get("put"));
    }
  }

  @Test
  void itIsADeploymentBeforeThatAndKeepsWhatAnotherThreadPuts() {
    ActorRef<ActorRef<Object>> actor = system.spawn(Quiet::new);
    Context context = await(started.future());
    assertThat(vertx.deploymentIDs()).contains(context.deploymentID());
    assertThat(context.threadingModel()).isEqualTo(ThreadingModel.EVENT_LOOP);

    context.put("put", "from outside");

    assertThat(await(actor.<Object>ask(replyTo -> replyTo))).isEqualTo("from outside");
    Future<StopCause> stopped = actor.stopped();
    await(vertx.undeploy(context.deploymentID()));
    assertThat(await(stopped)).isEqualTo(StopCause.STOPPED);
  }

  @Test
  void oneThatIsMadeAfterTheStopTakesNoHook() {
    system.spawn(Quiet::new).release();
    ContextInternal context = (ContextInternal) await(started.future());
    untilLive(0);

    assertThat(context.closeFuture().add(closed -> closed.succeed())).isFalse();
    assertThat(vertx.deploymentIDs()).doesNotContain(context.deploymentID());
  }
}
