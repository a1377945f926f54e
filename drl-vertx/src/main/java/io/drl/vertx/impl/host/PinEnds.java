package io.drl.vertx.impl.host;

import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.internal.CloseableResource;
import io.vertx.core.internal.ContextInternal;
import java.time.Duration;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Unpins an actor when the work behind a hook has ended. Vert.x removes some hooks before that.
 * Stateless.
 */
final class PinEnds {
  private static final Function<Object, @Nullable Object> REPLY =
      HiddenFields.reader(HookKind.REQUEST_CLASS, "result");

  /** Where the reply cannot be read, the time that another thread gets to hand it over. */
  private static final long GRACE_MILLIS = 1_000;

  private PinEnds() {}

  /** Called by the thread that has just removed the hook. */
  static void removed(ActorDeployment deployment, Object hook) {
    ContextInternal context = deployment.internal();
    if (hook instanceof CloseableResource<?> resource) {
      // Its shutdown has only begun. Once this thread is out of it, a second call joins the first.
      deployment.later(
          () ->
              Future.succeededFuture()
                  .compose(ignored -> resource.shutdown(Duration.ZERO))
                  .onComplete(ended -> deployment.unpinLater(hook)));
    } else if (context.inThread() || HookKind.of(hook) != HookKind.REQUEST) {
      deployment.unpinLater(hook);
    } else if (REPLY.apply(hook) instanceof Promise<?> reply) {
      // The request's callback is yet to be queued, and would come after the end of the pin.
      reply.future().onComplete(ended -> deployment.unpinLater(hook));
    } else {
      context.setTimer(GRACE_MILLIS, timer -> deployment.unpinLater(hook));
    }
  }
}
