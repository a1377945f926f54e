package io.drl.vertx.impl.tracing;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.impl.host.ActorFutures;
import io.drl.vertx.impl.host.Contexts;
import io.drl.vertx.impl.host.Host;
import io.drl.vertx.impl.host.MessageSpan;
import io.vertx.core.Context;
import io.vertx.core.spi.tracing.SpanKind;
import io.vertx.core.spi.tracing.TagExtractor;
import io.vertx.core.spi.tracing.VertxTracer;
import io.vertx.core.tracing.TracingPolicy;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * The receiver's span of one message. Ending it takes the trace off the message's context, so it
 * lasts as long as any work that the message began. Thread-safe.
 */
public final class ReceiveSpan implements MessageSpan {
  private final VertxTracer<Object, Object> tracer;
  private final Context context;
  private final AtomicInteger open = new AtomicInteger(1);
  private volatile @Nullable Object span;
  private volatile @Nullable Throwable failure;

  private ReceiveSpan(VertxTracer<Object, Object> tracer, Context context) {
    this.tracer = tracer;
    this.context = context;
  }

  /** Puts the trace on a message's own context. The caller ends one piece of work. */
  public static ReceiveSpan begin(
      VertxTracer<Object, Object> tracer,
      Context context,
      Address receiver,
      Object message,
      Map<String, String> headers) {
    ReceiveSpan received = new ReceiveSpan(tracer, context);
    TracedMessage traced = new TracedMessage(receiver, message.getClass());
    Contexts.guarded(
        () ->
            received.span =
                tracer.receiveRequest(
                    context,
                    SpanKind.RPC,
                    TracingPolicy.PROPAGATE,
                    traced,
                    TracedMessage.OPERATION,
                    headers.entrySet(),
                    TracedMessage.EXTRACTOR));
    Host.locals(context).put(ReceiveSpan.class, received);
    ActorFutures.extendSpan(context, received);
    return received;
  }

  /** Begins one more piece of work in the span of a context, if it has one that is open. */
  public static @Nullable ReceiveSpan extend(Context context) {
    return Host.locals(context).get(ReceiveSpan.class) instanceof ReceiveSpan span && span.extend()
        ? span
        : null;
  }

  @Override
  public boolean extend() {
    return open.getAndUpdate(count -> count == 0 ? 0 : count + 1) > 0;
  }

  public void failed(Throwable cause) {
    failure = cause;
  }

  @Override
  public void end() {
    if (open.decrementAndGet() == 0 && span != null) {
      Contexts.guarded(
          () -> tracer.sendResponse(context, null, span, failure, TagExtractor.empty()));
    }
  }
}
