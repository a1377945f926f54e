package io.drl.vertx.impl.keys;

import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorVerticle;
import io.drl.vertx.SpawnOptions;
import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Refob;
import io.drl.vertx.impl.actor.ActorCell;
import io.drl.vertx.impl.actor.ActorLoop;
import io.drl.vertx.impl.actor.Node;
import io.drl.vertx.impl.actor.OutsideOwner;
import io.drl.vertx.impl.actor.RefobOwner;
import io.drl.vertx.impl.detection.KeyTrial;
import io.drl.vertx.impl.directory.Key;
import io.drl.vertx.impl.inspection.LingeredKeys;
import io.drl.vertx.impl.protocol.HeldKey;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The keyed actors of one node, from their spawn until they are undeployed. Thread-safe: it is
 * guarded like the facts of the key holder, so handing a key out and releasing it exclude each
 * other.
 */
public final class KeyTable implements LingeredKeys {
  /** The waits between trials for a key that has lingered while something else keeps its actor. */
  private static final long FIRST_RETRY_MILLIS = 100;

  private static final long LONGEST_RETRY_MILLIS = 3_200;

  private static final class Entry {
    private final Key key;
    private final HeldKey held;
    private final long number;
    private volatile @Nullable ActorCell cell;
    private long askedAt;
    private long due;
    private long retry = FIRST_RETRY_MILLIS;
    private @Nullable Promise<Void> gone;

    Entry(Key key, HeldKey held, long number) {
      this.key = key;
      this.held = held;
      this.number = number;
    }

    Address actor() {
      return held.refob().target();
    }

    boolean isLive() {
      ActorCell known = cell;
      return !held.isReleased() && (known == null || !known.isStopping());
    }
  }

  private final Node node;
  private final long linger;
  private final long origin = System.nanoTime();
  private final TreeSet<Entry> byDue =
      new TreeSet<>(
          Comparator.<Entry>comparingLong(entry -> entry.due)
              .thenComparingLong(entry -> entry.number));
  private Map<Key, Entry> byKey = new HashMap<>();
  private Map<Address, Entry> byActor = new HashMap<>();
  private int largest;
  private long spawned;

  /** Made with the first key. */
  private volatile @Nullable OutsideOwner holder;

  public KeyTable(Node node) {
    this.node = node;
    linger = Math.min(node.options.getKeyLinger(), 1L << 40); // so that sums cannot overflow
  }

  /** A new reference for an awake caller, or null unless the key has a live actor here. */
  public <M> @Nullable ActorRef<M> get(RefobOwner caller, Key key) {
    OutsideOwner keys = holder;
    return keys == null
        ? null
        : keys.copyFor(
            caller,
            owner -> {
              Entry entry = byKey.get(key);
              if (entry == null || !entry.isLive()) {
                return null;
              }
              entry.askedAt = now();
              return entry.held.handOut(owner);
            });
  }

  /** Whether the key has an actor here, even one that is stopping. */
  public boolean has(Key key) {
    return guarded(false, () -> byKey.containsKey(key));
  }

  /** Completes, on any thread, when the key has no actor here. */
  public Future<Void> whenGone(Key key) {
    return guarded(
        Future.succeededFuture(),
        () -> {
          Entry entry = byKey.get(key);
          if (entry == null) {
            return Future.succeededFuture();
          }
          entry.gone = entry.gone == null ? Promise.promise() : entry.gone;
          return entry.gone.future();
        });
  }

  /**
   * Spawns the actor for a key that has none. On the first loop.
   *
   * @param gone called on the actor's loop once it is undeployed
   */
  public <M> void spawn(
      Key key,
      SpawnOptions options,
      Function<Object, ActorVerticle<M>> factory,
      Consumer<Key> gone) {
    OutsideOwner keys = holder;
    if (keys == null) {
      keys = node.loops.get(0).addKeyHolder(this::describe);
      holder = keys;
    }
    Entry entry = new Entry(key, keys.spawnKeyed(options, factory, key.key()), spawned++);
    keys.perform(
        () -> {
          entry.askedAt = now();
          entry.due = entry.askedAt + Math.max(linger, FIRST_RETRY_MILLIS);
          byKey.put(key, entry);
          byActor.put(entry.actor(), entry);
          byDue.add(entry);
          largest = Math.max(largest, byKey.size());
        });
    node.monitor.counters.keys.increment();
    ActorLoop home = node.loops.of(entry.actor());
    home.handOver(
        () -> {
          entry.cell = home.find(entry.actor()) instanceof ActorCell cell ? cell : null;
          home.watch(
              entry.actor(),
              cause -> {
                remove(entry);
                gone.accept(key);
              });
        });
  }

  /** Stops the actor of a key that another node turns out to have. */
  public void stop(Key key) {
    guarded(
            Optional.<ActorCell>empty(),
            () -> Optional.ofNullable(byKey.get(key)).map(entry -> entry.cell))
        .ifPresent(cell -> cell.life.instance().undeployRequested());
  }

  private void remove(Entry entry) {
    Objects.requireNonNull(holder)
        .perform(
            () -> {
              entry.held.release();
              byKey.remove(entry.key);
              byActor.remove(entry.actor());
              byDue.remove(entry);
              if (byKey.size() < largest / 8) { // a map never shrinks by itself
                byKey = new HashMap<>(byKey);
                byActor = new HashMap<>(byActor);
                largest = byKey.size();
              }
            });
    node.monitor.counters.keys.decrement();
    if (entry.gone != null) {
      entry.gone.complete();
    }
  }

  /** The milliseconds until a trial may be due, or -1 if there is no key. */
  long untilDue() {
    return guarded(-1L, () -> byDue.isEmpty() ? -1 : Math.max(0, byDue.first().due - now()));
  }

  /** Prepares some keys that are due for a trial, and gives their actors. */
  List<Address> takeDue(int most) {
    return guarded(
        List.of(),
        () -> {
          long now = now();
          List<Address> actors = new ArrayList<>();
          for (int i = 0; i < most && !byDue.isEmpty() && byDue.first().due <= now; i++) {
            Entry entry = Objects.requireNonNull(byDue.pollFirst());
            if (now - entry.askedAt < linger) {
              entry.due = entry.askedAt + linger;
              entry.retry = FIRST_RETRY_MILLIS;
            } else {
              entry.due = now + entry.retry;
              entry.retry = Math.min(2 * entry.retry, LONGEST_RETRY_MILLIS);
              entry.held.linger();
              actors.add(entry.actor());
            }
            byDue.add(entry);
          }
          return actors;
        });
  }

  /** Prepares every key that has lingered for a trial, and gives their actors. */
  List<Address> takeLingered() {
    return guarded(
        List.of(),
        () -> {
          List<Entry> lingered = byDue.stream().filter(this::hasLingered).toList();
          lingered.forEach(entry -> entry.held.linger());
          return lingered.stream().map(Entry::actor).toList();
        });
  }

  /** For {@link KeyTrial.Keys}. */
  HeldKey.@Nullable Lingered lingered(Refob refob) {
    return ifLingered(refob, HeldKey::linger);
  }

  @Override
  public @Nullable List<Refob> untoldCopies(Refob refob) {
    return ifLingered(refob, HeldKey::untoldCopies);
  }

  private <T> @Nullable T ifLingered(Refob refob, Function<HeldKey, T> step) {
    OutsideOwner keys = holder;
    if (keys == null || !refob.owner().equals(keys.address())) {
      return null;
    }
    return guarded(
            Optional.<T>empty(),
            () ->
                Optional.ofNullable(byActor.get(refob.target()))
                    .filter(this::hasLingered)
                    .map(entry -> step.apply(entry.held)))
        .orElse(null);
  }

  /** Releases those of a trial's keys that are still free, and says how many. */
  int release(KeyTrial trial, List<HeldKey.Lingered> decided) {
    return guarded(
        0,
        () -> {
          List<HeldKey.Lingered> free = trial.stillFree(decided);
          for (HeldKey.Lingered each : free) {
            each.key().release();
            Entry entry = byActor.get(each.key().refob().target());
            if (entry != null) {
              byDue.remove(entry);
            }
          }
          return free.size();
        });
  }

  private boolean hasLingered(Entry entry) {
    return !entry.held.isReleased() && now() - entry.askedAt >= linger;
  }

  private String describe(Address actor) {
    return guarded(
        "",
        () -> {
          Entry entry = byActor.get(actor);
          if (entry == null) {
            return "It was given out by getOrSpawn().";
          }
          return hasLingered(entry)
              ? ("It has %s, which nobody has asked for within the keyLinger. The key goes once nothing else can reach the actor."
                      + " Keyed actors on different nodes that refer to each other are never collected.")
                  .formatted(entry.key)
              : "It has %s, which was asked for %d ms ago, within the keyLinger of %d ms."
                  .formatted(entry.key, now() - entry.askedAt, linger);
        });
  }

  /** Runs a step under the lock, unless there has never been a key. */
  private <T> T guarded(T ifNone, Supplier<T> step) {
    OutsideOwner keys = holder;
    return keys == null ? ifNone : keys.call(step);
  }

  private long now() {
    return (System.nanoTime() - origin) / 1_000_000;
  }
}
