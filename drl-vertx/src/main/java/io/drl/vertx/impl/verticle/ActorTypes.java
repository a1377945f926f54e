package io.drl.vertx.impl.verticle;

import io.drl.vertx.DrlOptions;
import io.drl.vertx.impl.host.Contexts;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/** The classes of actor that one node has had. It keeps none of them loaded. Thread-safe. */
public final class ActorTypes {
  /** The totals of all classes of one name. */
  record Counts(LongAdder spawned, LongAdder stopped) {
    Counts() {
      this(new LongAdder(), new LongAdder());
    }

    /**
     * Reads stops first, so that a racing actor is counted once too often and never as negative.
     */
    long live() {
      long gone = stopped.sum();
      return spawned.sum() - gone;
    }
  }

  private final Map<String, Counts> counts = new ConcurrentHashMap<>();
  private final List<Consumer<String>> typeListeners = new CopyOnWriteArrayList<>();
  private final DrlOptions options;
  private final ClassValue<ActorType> types =
      new ClassValue<>() {
        @Override
        protected ActorType computeValue(Class<?> type) {
          return describe(type);
        }
      };

  /** Not in each type, where its class would keep the whole node from the JVM. */
  private volatile Consumer<ActorType> alarmListener = type -> {};

  public ActorTypes(DrlOptions options) {
    this.options = options;
  }

  public ActorType typeOf(Class<?> type) {
    return types.get(type);
  }

  /** Reports the name of each class, at least once, until the result is run. */
  public Runnable watchTypes(Consumer<String> listener) {
    typeListeners.add(listener);
    counts.keySet().forEach(listener);
    return () -> typeListeners.remove(listener);
  }

  /** Sets who hears a {@link HookAlarm}, on the thread that opens the hook. */
  public void onHookAlarm(Consumer<ActorType> listener) {
    alarmListener = listener;
  }

  /** An actor that is no root has opened a periodic timer, a consumer or a client. */
  public void lastingHookOpened(ActorType type) {
    if (type.hookAlarm.countHook()) {
      alarmListener.accept(type);
    }
  }

  /** The classes that a full or simple name can mean, with a dot or a dollar for nesting. */
  public Set<String> namesLike(String name) {
    return namesLike(name, UnaryOperator.identity());
  }

  public Set<String> namesLikeInAnyCase(String name) {
    return namesLike(name, text -> text.toLowerCase(Locale.ROOT));
  }

  private Set<String> namesLike(String name, UnaryOperator<String> fold) {
    String suffix = fold.apply("." + name.replace('$', '.'));
    return counts.keySet().stream()
        .filter(type -> fold.apply("." + type.replace('$', '.')).endsWith(suffix))
        .collect(Collectors.toSet());
  }

  public long spawned() {
    return counts.values().stream().mapToLong(each -> each.spawned.sum()).sum();
  }

  public long live() {
    return counts.values().stream().mapToLong(Counts::live).sum();
  }

  /** The number of live actors for each class name that has any. */
  public Map<String, Long> liveByName() {
    Map<String, Long> byName = new TreeMap<>();
    counts.forEach(
        (name, each) -> {
          long live = each.live();
          if (live > 0) {
            byName.put(name, live);
          }
        });
    return byName;
  }

  private ActorType describe(Class<?> type) {
    String name = type.getName();
    Counts totals = counts.computeIfAbsent(name, key -> new Counts());
    typeListeners.forEach(listener -> Contexts.guarded(() -> listener.accept(name)));
    Map<String, Long> delays = options.getSnapshotDelayByType();
    long bySimpleName =
        delays.isEmpty()
            ? options.getSnapshotDelay()
            : delays.getOrDefault(type.getSimpleName(), options.getSnapshotDelay());
    return new ActorType(type, delays.getOrDefault(name, bySimpleName), false, totals);
  }
}
