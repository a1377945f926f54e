package io.drl.vertx.impl.runtime;

import io.drl.vertx.DrlOptions;
import io.drl.vertx.StopCause;
import io.vertx.core.json.JsonObject;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** One node's running totals, and its actor types. Thread-safe. */
final class Counters {
  final LongAdder deadLetters = new LongAdder();
  final LongAdder snapshots = new LongAdder();
  final LongAdder verdicts = new LongAdder();
  final LongAdder refusedVerdicts = new LongAdder();
  final LongAdder detectionDelay = new LongAdder();

  private final LongAdder[] stops = new LongAdder[StopCause.values().length];
  private final Map<Class<?>, ActorType> types = new ConcurrentHashMap<>();
  private final List<Consumer<String>> typeListeners = new CopyOnWriteArrayList<>();
  private final DrlOptions options;

  Counters(DrlOptions options) {
    this.options = options;
    Arrays.setAll(stops, cause -> new LongAdder());
  }

  ActorType typeOf(Class<?> type) {
    ActorType known = types.get(type);
    return known != null ? known : introduce(type);
  }

  private ActorType introduce(Class<?> type) {
    ActorType described = types.computeIfAbsent(type, this::describe);
    typeListeners.forEach(listener -> listener.accept(described.name));
    return described;
  }

  /** See {@link TypeWatch#start}. */
  Runnable watchTypes(Consumer<String> listener) {
    typeListeners.add(listener);
    types.values().forEach(type -> listener.accept(type.name));
    return () -> typeListeners.remove(listener);
  }

  /** The types that a full or simple class name can mean, with a dot or a dollar for nesting. */
  Set<ActorType> typesNamed(String name) {
    String suffix = "." + name.replace('$', '.');
    return types.values().stream()
        .filter(type -> ("." + type.name.replace('$', '.')).endsWith(suffix))
        .collect(Collectors.toSet());
  }

  private ActorType describe(Class<?> type) {
    Map<String, Long> delays = options.getSnapshotDelayByType();
    long bySimpleName = delays.getOrDefault(type.getSimpleName(), options.getSnapshotDelay());
    return new ActorType(type, delays.getOrDefault(type.getName(), bySimpleName), false);
  }

  /** Counts a stop, and returns whether users should hear of it. */
  @SuppressWarnings("EnumOrdinal") // an index that never leaves this class
  boolean stopped(ActorType type, StopCause cause) {
    if (!type.hidden) {
      stops[cause.ordinal()].increment();
      type.stopped.increment();
    }
    return !type.hidden;
  }

  long live() {
    return types.values().stream().mapToLong(Counters::live).sum();
  }

  /** Reads stops first, so that a racing actor is counted once too often and never as negative. */
  private static long live(ActorType type) {
    long stopped = type.stopped.sum();
    return type.spawned.sum() - stopped;
  }

  @SuppressWarnings("EnumOrdinal")
  JsonObject toJson() {
    JsonObject byType = new JsonObject();
    long total = 0;
    for (ActorType type : types.values()) {
      long live = live(type);
      total += live;
      if (live > 0) {
        byType.put(type.name, byType.getLong(type.name, 0L) + live);
      }
    }
    JsonObject byCause = new JsonObject();
    for (StopCause cause : StopCause.values()) {
      byCause.put(cause.name(), stops[cause.ordinal()].sum());
    }
    return new JsonObject()
        .put("live", total)
        .put("liveByType", byType)
        .put("spawned", types.values().stream().mapToLong(type -> type.spawned.sum()).sum())
        .put("stops", byCause)
        .put("deadLetters", deadLetters.sum())
        .put("snapshots", snapshots.sum())
        .put("verdicts", verdicts.sum())
        .put("refusedVerdicts", refusedVerdicts.sum())
        .put("detectionDelayTotal", detectionDelay.sum());
  }
}
