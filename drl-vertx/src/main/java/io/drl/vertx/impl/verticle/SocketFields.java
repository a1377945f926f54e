package io.drl.vertx.impl.verticle;

import io.drl.vertx.Actor;
import io.drl.vertx.impl.host.HandedSocket;
import io.drl.vertx.impl.message.DeclaredTypes;
import io.vertx.core.streams.ReadStream;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The fields of an {@code Actor} class that can have a socket, directly or in a record. Vert.x
 * drops what a socket receives while it has no handler, as between a spawn and the child's start.
 * Immutable.
 */
public final class SocketFields {
  static final SocketFields NONE = new SocketFields(List.of());
  private static final int DEEPEST = 2;

  /** Each is the way from a verticle to one socket. */
  private final List<List<Field>> paths;

  private SocketFields(List<List<Field>> paths) {
    this.paths = paths;
  }

  static SocketFields of(Class<?> type) {
    List<List<Field>> paths = new ArrayList<>();
    collect(type, List.of(), paths);
    return new SocketFields(List.copyOf(paths));
  }

  private static void collect(Class<?> type, List<Field> way, List<List<Field>> paths) {
    for (Field field :
        DeclaredTypes.instanceFields(type, type.isRecord() ? Record.class : Actor.class)) {
      Class<?> declared = field.getType();
      boolean stream = ReadStream.class.isAssignableFrom(declared);
      if ((stream || (declared.isRecord() && way.size() < DEEPEST)) && field.trySetAccessible()) {
        List<Field> path = Stream.concat(way.stream(), Stream.of(field)).toList();
        if (stream) {
          paths.add(path);
        } else {
          collect(declared, path, paths);
        }
      }
    }
  }

  /** The sockets of a new verticle that nothing reads. From now on they keep what they receive. */
  public List<HandedSocket> take(Object verticle) {
    if (paths.isEmpty()) {
      return List.of();
    }
    return paths.stream()
        .map(path -> follow(verticle, path))
        .filter(Objects::nonNull)
        .map(HandedSocket::of)
        .filter(Objects::nonNull)
        .toList();
  }

  private static @Nullable Object follow(Object verticle, List<Field> path) {
    Object value = verticle;
    try {
      for (int i = 0; i < path.size() && value != null; i++) {
        value = path.get(i).get(value);
      }
    } catch (IllegalAccessException e) {
      return null;
    }
    return value;
  }
}
