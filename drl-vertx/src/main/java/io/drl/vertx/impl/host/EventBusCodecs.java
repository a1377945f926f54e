package io.drl.vertx.impl.host;

import io.drl.vertx.impl.payload.BusCodecs;
import io.vertx.core.eventbus.EventBus;
import io.vertx.core.eventbus.MessageCodec;
import io.vertx.core.eventbus.impl.CodecManager;
import io.vertx.core.eventbus.impl.EventBusImpl;
import java.lang.System.Logger.Level;
import java.lang.reflect.Field;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads an event bus's codec table, which Vert.x has no API for. On the module path the table is
 * closed, and then there seem to be no codecs. Used from any thread.
 */
public final class EventBusCodecs implements BusCodecs {
  private @Nullable CodecManager codecs;
  private Map<?, ?> defaults = Map.of();

  public EventBusCodecs(EventBus bus) {
    try {
      CodecManager table = (CodecManager) read(EventBusImpl.class, "codecManager", bus);
      defaults = (Map<?, ?>) read(CodecManager.class, "defaultCodecMap", table);
      codecs = table;
    } catch (ReflectiveOperationException | RuntimeException | LinkageError e) {
      System.getLogger("io.drl.vertx")
          .log(Level.DEBUG, "The event bus's codecs cannot be used for actor messages", e);
    }
  }

  @Override
  public boolean covers(Class<?> type) {
    return defaults.containsKey(type);
  }

  @Override
  public @Nullable MessageCodec<?, ?> forValue(Object value) {
    if (codecs == null) {
      return null;
    }
    try {
      // Java serialization is one of the system codecs.
      MessageCodec<?, ?> codec = codecs.lookupCodec(value, null, false);
      return codec.systemCodecID() == -1 ? codec : null;
    } catch (IllegalArgumentException noCodec) {
      return null;
    }
  }

  @Override
  public @Nullable MessageCodec<?, ?> named(String name) {
    return codecs == null ? null : codecs.getCodec(name);
  }

  private static Object read(Class<?> type, String name, Object from)
      throws ReflectiveOperationException {
    Field field = type.getDeclaredField(name);
    field.setAccessible(true);
    return field.get(from);
  }
}
