package io.drl.vertx.compatibility;

import static io.drl.vertx.compatibility.ReleasedNames.until;
import static io.opentelemetry.api.common.AttributeKey.stringKey;
import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.Spans;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.sdk.trace.data.SpanData;
import io.vertx.core.Vertx;
import io.vertx.core.eventbus.DeliveryOptions;
import io.vertx.core.tracing.TracingPolicy;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The released name, kinds and tags of a message's two spans. */
@Timeout(120)
class SpanNamesTest {
  private final Spans spans = new Spans();
  private final Vertx vertx = Vertx.builder().withTracer(spans.tracer()).build();

  @AfterEach
  void close() {
    vertx.close().await();
  }

  @Test
  void aMessageInATrace() {
    ActorRef<Object> actor = ActorSystem.of(vertx).spawn(Holder::new);
    vertx.eventBus().consumer("entrance", message -> actor.tell("traced")).completion().await();
    vertx
        .eventBus()
        .publish("entrance", "", new DeliveryOptions().setTracingPolicy(TracingPolicy.ALWAYS));
    until(() -> sends().size() == 2);

    assertThat(sends())
        .map(SpanData::getKind)
        .containsExactlyInAnyOrder(SpanKind.CLIENT, SpanKind.SERVER);
    assertThat(sends())
        .allSatisfy(
            span ->
                assertThat(span.getAttributes().asMap())
                    .containsEntry(stringKey("messaging.system"), "drl-vertx")
                    .containsEntry(stringKey("messaging.destination.name"), actor.address())
                    .containsEntry(stringKey("messaging.message.type"), "java.lang.String"));
  }

  /** The event bus's own spans are named "publish". */
  private List<SpanData> sends() {
    return spans.ended().stream().filter(span -> span.getName().equals("send")).toList();
  }
}
