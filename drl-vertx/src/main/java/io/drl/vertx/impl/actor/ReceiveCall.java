package io.drl.vertx.impl.actor;

import io.drl.vertx.ActorVerticle;
import io.drl.vertx.NoReplyException;
import io.drl.vertx.impl.host.Contexts;
import io.drl.vertx.impl.life.DeathWatch;
import io.drl.vertx.impl.payload.FailedAnswer;
import io.drl.vertx.impl.payload.Signal;
import io.drl.vertx.impl.tracing.ReceiveSpan;
import io.drl.vertx.impl.verticle.VerticleAccess;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Calls {@code receive()}, on the message's own context. Stateless. */
final class ReceiveCall {
  private ReceiveCall() {}

  /**
   * Handles a message, the {@link RefTransfer} that it came in, a notice, a tick or a stream's
   * item. Never throws.
   *
   * @return what the next message must wait for, if anything
   */
  static @Nullable Future<?> run(ActorCell cell, ActorVerticle<?> verticle, Object item) {
    RefTransfer transfer = RefTransfer.in(item);
    ReceiveSpan span = transfer == null || transfer.headers == null ? null : trace(cell, transfer);
    try {
      Object message = transfer != null ? transfer.message() : messageOf(item);
      if (message instanceof Signal.Flush flush) {
        answer(cell, flush);
      } else if (message != null) {
        StateSaves saves = cell.saves();
        if (saves != null && transfer != null) {
          saves.receiving(transfer);
        }
        cell.inReceive = true;
        VerticleAccess.get().receive(verticle, message);
        cell.inReceive = false;
        Future<?> work = cell.takeAwaited();
        return work == null ? null : await(cell, work, transfer, span);
      }
    } catch (Throwable e) {
      cell.inReceive = false;
      Future<?> work = cell.takeAwaited();
      failed(cell, transfer, span, e);
      // The next message waits all the same, but the failure policy is applied only once.
      return work == null
          ? null
          : await(cell, work.onFailure(cell.deployment()::report).otherwiseEmpty(), transfer, span);
    } finally {
      if (span != null) {
        span.end();
      }
    }
    return null;
  }

  private static @Nullable Object messageOf(Object item) {
    if (item instanceof DeathWatch.Notice notice) {
      return CellWatch.toMessage(notice);
    } else if (item instanceof CellTicker ticker) {
      return ticker.toMessage();
    }
    return item instanceof StreamReceiver.Item<?> streamed ? streamed.toMessage() : item;
  }

  private static @Nullable Future<?> await(
      ActorCell cell, Future<?> work, @Nullable RefTransfer transfer, @Nullable ReceiveSpan span) {
    if (Contexts.isSettled(work)) {
      if (work.failed()) {
        failed(cell, transfer, span, work.cause());
      }
      return null;
    }
    Promise<Void> over = Promise.promise();
    Hold.start(cell, work, Hold.Reason.HANDLE)
        .onComplete(
            (result, failure) -> {
              if (failure != null) {
                failed(cell, transfer, span, failure);
              }
              over.complete();
            });
    return over.future();
  }

  private static void answer(ActorCell cell, Signal.Flush flush) {
    Node node = cell.loop.node;
    if (((ActorRefImpl<?>) flush.replyTo()).target.node() != node.id) {
      node.remoting().returnCredit(); // or the writer would go on while its link still seems full
    }
    flush.replyTo().tell(new Signal.Receipt(0, cell.capacity()));
  }

  private static @Nullable ReceiveSpan trace(ActorCell cell, RefTransfer transfer) {
    var tracer = cell.loop.node.tracer;
    if (tracer == null) {
      return null;
    }
    ReceiveSpan span =
        ReceiveSpan.begin(
            tracer,
            cell.deployment().callingContext(),
            cell.address(),
            transfer.message(),
            Objects.requireNonNull(transfer.headers));
    for (ReplyRef<?> replyTo : ReplyRef.openAmong(transfer.handles())) {
      span.extend();
      replyTo.whenDone(span::end);
    }
    return span;
  }

  private static void failed(
      ActorCell cell,
      @Nullable RefTransfer transfer,
      @Nullable ReceiveSpan span,
      Throwable failure) {
    if (span != null) {
      span.failed(failure);
    }
    if (cell.life.hasLeft() && failure instanceof InterruptedException) {
      return; // Vert.x ends an await this way when the actor is undeployed
    }
    cell.deployment().report(failure);
    // Before the asker hears of it, so that what it does next finds the actor stopping.
    Contexts.guarded(() -> cell.failedOnMessage(failure));
    if (transfer != null) {
      // Behind a worker's sends, which may answer an ask or pass it on.
      cell.loop.run(() -> failAsks(cell, transfer.handles(), "failed on the request", failure));
    }
  }

  /** Fails the asks behind those of some handles that are open reply references. On the loop. */
  static void failAsks(
      ActorCell cell, List<ActorRefImpl<?>> handles, String what, Throwable failure) {
    for (ReplyRef<?> replyTo : ReplyRef.openAmong(handles)) {
      if (cell.life.isAwake()) {
        Signal answer =
            new FailedAnswer(new NoReplyException(cell + " " + what + ": " + failure, failure));
        Contexts.guarded(() -> replyTo.answer(answer));
      }
    }
  }
}
