package io.drl.vertx.impl.actor;

import io.drl.vertx.NoReplyException;
import io.drl.vertx.impl.host.Contexts;
import io.drl.vertx.impl.tracing.ReceiveSpan;
import io.drl.vertx.impl.verticle.VerticleAccess;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Calls {@code receive()}, on the message's own context. Stateless. */
final class ReceiveCall {
  private ReceiveCall() {}

  /** Handles a message, or the {@link RefTransfer} that it came in. Never throws. */
  static void run(ActorCell cell, Object item) {
    RefTransfer transfer = item instanceof RefTransfer carrier ? carrier : null;
    ReceiveSpan span = transfer == null || transfer.headers == null ? null : trace(cell, transfer);
    try {
      VerticleAccess.get().receive(cell.verticle(), transfer == null ? item : transfer.message());
    } catch (Throwable e) {
      if (span != null) {
        span.failed(e);
      }
      failed(cell, transfer, e);
    } finally {
      if (span != null) {
        span.end();
      }
    }
  }

  private static @Nullable ReceiveSpan trace(ActorCell cell, RefTransfer transfer) {
    var tracer = cell.loop.node.tracer;
    if (tracer == null) {
      return null;
    }
    ReceiveSpan span =
        ReceiveSpan.begin(
            tracer,
            cell.deployment.callingContext(),
            cell.address(),
            transfer.message(),
            Objects.requireNonNull(transfer.headers));
    for (ActorRefImpl<?> replyTo : transfer.openReplies()) {
      span.extend();
      replyTo.whenDone(span::end);
    }
    return span;
  }

  private static void failed(ActorCell cell, @Nullable RefTransfer transfer, Throwable failure) {
    if (cell.isGone() && failure instanceof InterruptedException) {
      return; // Vert.x ends an await this way when the actor is undeployed
    }
    cell.deployment.report(failure);
    if (transfer != null && cell.isAwake()) {
      for (ActorRefImpl<?> replyTo : transfer.openReplies()) {
        Contexts.guarded(
            () ->
                replyTo.failAsk(
                    new NoReplyException(cell + " failed on the request: " + failure, failure)));
      }
    }
  }
}
