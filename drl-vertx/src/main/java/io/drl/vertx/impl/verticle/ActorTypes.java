package io.drl.vertx.impl.verticle;

import io.drl.vertx.DrlOptions;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** The classes of actor that one node has had. Thread-safe. */
public final class ActorTypes {
  private final Map<Class<?>, ActorType> types = new ConcurrentHashMap<>();
  private final List<Consumer<String>> typeListeners = new CopyOnWriteArrayList<>();
  private final DrlOptions options;

  public ActorTypes(DrlOptions options) {
    this.options = options;
  }

  public ActorType typeOf(Class<?> type) {
    ActorType known = types.get(type);
    return known != null ? known : introduce(type);
  }

  private ActorType introduce(Class<?> type) {
    ActorType described = types.computeIfAbsent(type, this::describe);
    typeListeners.forEach(listener -> listener.accept(described.name));
    return described;
  }

  /** Reports the name of each class, at least once, until the result is run. */
  public Runnable watchTypes(Consumer<String> listener) {
    typeListeners.add(listener);
    types.values().forEach(type -> listener.accept(type.name));
    return () -> typeListeners.remove(listener);
  }

  /** The types that a full or simple class name can mean, with a dot or a dollar for nesting. */
  public Set<ActorType> typesNamed(String name) {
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

  public long spawned() {
    return types.values().stream().mapToLong(type -> type.spawned.sum()).sum();
  }

  public long live() {
    return types.values().stream().mapToLong(ActorType::live).sum();
  }

  /** The number of live actors for each class name that has any. */
  public Map<String, Long> liveByName() {
    Map<String, Long> byName = new TreeMap<>();
    for (ActorType type : types.values()) {
      long live = type.live();
      if (live > 0) {
        byName.merge(type.name, live, Long::sum);
      }
    }
    return byName;
  }
}
