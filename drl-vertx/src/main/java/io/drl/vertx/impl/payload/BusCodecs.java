package io.drl.vertx.impl.payload;

import io.vertx.core.eventbus.MessageCodec;
import org.jspecify.annotations.Nullable;

/** The codecs that the application has registered on the event bus. Used from any thread. */
public interface BusCodecs {

  /** Whether the class has a default codec. */
  boolean covers(Class<?> type);

  /** The application's codec that the bus would pick for the value; never Java serialization. */
  @Nullable MessageCodec<?, ?> forValue(Object value);

  /** The application's codec of that name. */
  @Nullable MessageCodec<?, ?> named(String name);
}
