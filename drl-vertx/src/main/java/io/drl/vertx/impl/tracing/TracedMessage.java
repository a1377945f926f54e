package io.drl.vertx.impl.tracing;

import io.vertx.core.spi.tracing.TagExtractor;
import java.util.List;

/** What a tracer is told of a message. */
record TracedMessage(Object target, Class<?> type) {
  static final String OPERATION = "send";
  private static final List<String> TAGS =
      List.of("messaging.system", "messaging.destination.name", "messaging.message.type");

  static final TagExtractor<TracedMessage> EXTRACTOR =
      new TagExtractor<>() {
        @Override
        public int len(TracedMessage message) {
          return TAGS.size();
        }

        @Override
        public String name(TracedMessage message, int index) {
          return TAGS.get(index);
        }

        @Override
        public String value(TracedMessage message, int index) {
          return List.of("drl-vertx", message.target.toString(), message.type.getName()).get(index);
        }
      };
}
