package io.drl.vertx;

import static org.assertj.core.api.Assertions.assertThat;

import io.opentelemetry.api.trace.propagation.W3CTraceContextPropagator;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.propagation.ContextPropagators;
import io.opentelemetry.sdk.OpenTelemetrySdk;
import io.opentelemetry.sdk.testing.exporter.InMemorySpanExporter;
import io.opentelemetry.sdk.trace.ReadWriteSpan;
import io.opentelemetry.sdk.trace.ReadableSpan;
import io.opentelemetry.sdk.trace.SdkTracerProvider;
import io.opentelemetry.sdk.trace.SpanProcessor;
import io.opentelemetry.sdk.trace.data.SpanData;
import io.opentelemetry.sdk.trace.export.SimpleSpanProcessor;
import io.vertx.core.spi.VertxTracerFactory;
import io.vertx.tracing.opentelemetry.OpenTelemetryTracingFactory;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import org.awaitility.Awaitility;

/** An OpenTelemetry SDK that exports to memory, and counts the spans that have begun. */
public final class Spans implements SpanProcessor {
  private final InMemorySpanExporter exporter = InMemorySpanExporter.create();
  private final AtomicInteger begun = new AtomicInteger();

  /** A tracer for one Vert.x instance. */
  public VertxTracerFactory tracer() {
    return new OpenTelemetryTracingFactory(
        OpenTelemetrySdk.builder()
            .setPropagators(ContextPropagators.create(W3CTraceContextPropagator.getInstance()))
            .setTracerProvider(
                SdkTracerProvider.builder()
                    .addSpanProcessor(this)
                    .addSpanProcessor(SimpleSpanProcessor.create(exporter))
                    .build())
            .build());
  }

  public void reset() {
    exporter.reset();
    begun.set(0);
  }

  int begun() {
    return begun.get();
  }

  public List<SpanData> ended() {
    return exporter.getFinishedSpanItems();
  }

  /** Waits until every span has ended, and the traces, written as nested spans, are these. */
  public void assertTraces(String... expected) {
    Awaitility.await()
        .atMost(Duration.ofSeconds(20))
        .pollInterval(Duration.ofMillis(5))
        .untilAsserted(
            () -> {
              List<SpanData> all = ended();
              assertThat(all.stream().filter(span -> !span.getParentSpanContext().isValid()))
                  .map(root -> tree(root, all))
                  .containsExactlyInAnyOrder(expected);
              assertThat(all).as("the spans that have ended").hasSize(begun());
            });
  }

  private static String tree(SpanData span, List<SpanData> all) {
    String children =
        all.stream()
            .filter(other -> other.getTraceId().equals(span.getTraceId()))
            .filter(other -> other.getParentSpanId().equals(span.getSpanId()))
            .map(child -> tree(child, all))
            .sorted()
            .collect(Collectors.joining(", "));
    return span.getKind() + " " + span.getName() + (children.isEmpty() ? "" : "(" + children + ")");
  }

  @Override
  public void onStart(Context parent, ReadWriteSpan span) {
    begun.incrementAndGet();
  }

  @Override
  public boolean isStartRequired() {
    return true;
  }

  @Override
  public void onEnd(ReadableSpan span) {}

  @Override
  public boolean isEndRequired() {
    return false;
  }
}
