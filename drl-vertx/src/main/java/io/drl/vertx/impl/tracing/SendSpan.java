package io.drl.vertx.impl.tracing;

import io.drl.vertx.impl.host.Contexts;
import io.vertx.core.Context;
import io.vertx.core.spi.tracing.SpanKind;
import io.vertx.core.spi.tracing.TagExtractor;
import io.vertx.core.spi.tracing.VertxTracer;
import io.vertx.core.tracing.TracingPolicy;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The sender's span of one message. Made on the sender's thread, and ended once on any. */
public final class SendSpan {
  private final VertxTracer<Object, Object> tracer;
  private final Context context;
  private Map<String, String> headers = Map.of();
  private @Nullable Object span;

  private SendSpan(VertxTracer<Object, Object> tracer, Context context) {
    this.tracer = tracer;
    this.context = context;
  }

  /** Returns null unless the context is in a trace. */
  public static @Nullable SendSpan begin(
      VertxTracer<Object, Object> tracer, Context context, Object target, Object message) {
    SendSpan sent = new SendSpan(tracer, context);
    TracedMessage traced = new TracedMessage(target, message.getClass());
    Contexts.guarded(
        () ->
            sent.span =
                tracer.sendRequest(
                    context,
                    SpanKind.RPC,
                    TracingPolicy.PROPAGATE,
                    traced,
                    TracedMessage.OPERATION,
                    sent::put,
                    TracedMessage.EXTRACTOR));
    return sent.span == null && sent.headers.isEmpty() ? null : sent;
  }

  private void put(String name, String value) {
    headers = headers.isEmpty() ? new LinkedHashMap<>() : headers;
    headers.put(name, value);
  }

  /** What the receiver needs to go on with the trace. */
  public Map<String, String> headers() {
    return headers;
  }

  /** The message has been sent or, if it is an ask, answered. */
  public void end(@Nullable Throwable failure) {
    if (span != null) {
      Contexts.guarded(
          () -> tracer.receiveResponse(context, null, span, failure, TagExtractor.empty()));
    }
  }
}
