package io.drl.vertx.impl.keys;

import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorVerticle;
import io.drl.vertx.SpawnOptions;
import io.drl.vertx.StopCause;
import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Refob;
import io.drl.vertx.impl.actor.ActorCell;
import io.drl.vertx.impl.actor.ActorLoop;
import io.drl.vertx.impl.actor.Node;
import io.drl.vertx.impl.actor.OutsideOwner;
import io.drl.vertx.impl.actor.Patience;
import io.drl.vertx.impl.actor.RefobOwner;
import io.drl.vertx.impl.directory.Key;
import io.drl.vertx.impl.inspection.LingeredKeys;
import io.drl.vertx.impl.life.Doubts;
import io.drl.vertx.impl.life.StopWindow;
import io.drl.vertx.impl.protocol.HeldKey;
import io.drl.vertx.impl.time.Scheduler;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The keyed actors of one node, from their spawn until they are undeployed, and the timer that lets
 * their keys linger. Thread-safe: it is guarded like the facts of the key holder, so handing a key
 * out and releasing it exclude each other.
 */
public final class KeyTable implements LingeredKeys {
  /** However short the linger, a key that is in use is looked at no more often than this. */
  private static final long SHORTEST_WAIT_MILLIS = 100;

  private static final int MOST_AT_ONCE = 1_024;

  private final class Entry {
    private final Key key;
    private final HeldKey held;
    private final long number;
    private volatile @Nullable ActorCell cell;
    private long askedAt;
    private long due;

    /** Whether its stop, which began at {@link #due}, takes room in the window. */
    private boolean paced;

    /** What requests wait for while the key cannot be handed out. */
    private @Nullable Promise<Void> changed;

    Entry(Key key, HeldKey held, long number) {
      this.key = key;
      this.held = held;
      this.number = number;
    }

    Address actor() {
      return held.refob().target();
    }

    boolean isAvailable() {
      ActorCell known = cell;
      return held.isAvailable() && (known == null || !known.isStopping()) && !isDueToClose();
    }

    /** It could stop before a message gets there, so a caller waits for its successor. */
    boolean isDueToClose() {
      return node.state.spawnsLateKeys() && !node.lateKeys.contains(actor());
    }
  }

  private final Node node;
  private final long linger;

  /** Keys that were asked for together linger together, and their actors may all save. */
  private final StopWindow stops;

  /** The keys that have yet to linger. */
  private final TreeSet<Entry> byDue =
      new TreeSet<>(
          Comparator.<Entry>comparingLong(entry -> entry.due)
              .thenComparingLong(entry -> entry.number));

  private Map<Key, Entry> byKey = new HashMap<>();
  private Map<Address, Entry> byActor = new HashMap<>();
  private int largest;
  private long spawned;
  private @Nullable Runnable cancelTimer;
  private long timerDue;

  /** Made with the first key. */
  private volatile @Nullable OutsideOwner holder;

  public KeyTable(Node node) {
    this.node = node;
    linger = Math.min(node.options.getKeyLinger(), 1L << 40); // so that sums cannot overflow
    Scheduler guarded =
        node.loops.get(0).executor.through(task -> Objects.requireNonNull(holder).perform(task));
    stops =
        new StopWindow(
            guarded, node.options.getStopTimeout(), 1, new StopWindow.Progress(), this::setTimer);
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
              if (entry == null || !entry.isAvailable()) {
                return null;
              }
              entry.askedAt = now();
              if (entry.held.lingered() != null) {
                awaitLinger(entry);
              }
              return entry.held.handOut(owner);
            });
  }

  /** Whether the key has an actor here, even one that is stopping. */
  public boolean has(Key key) {
    return guarded(false, () -> byKey.containsKey(key));
  }

  /**
   * Completes, on any thread, when the key has no actor here, or one that a trial no longer holds
   * back.
   */
  public Future<Void> whenGoneOrResumed(Key key) {
    return guarded(
        Future.succeededFuture(),
        () -> {
          Entry entry = byKey.get(key);
          if (entry == null || entry.isAvailable()) {
            return Future.succeededFuture();
          }
          if (entry.isDueToClose()) {
            ActorLoop home = node.loops.of(entry.actor());
            home.submit(() -> withActor(home, entry, Patience::shutDown));
          } else {
            entry.held.whenResumed(() -> wakeRequests(entry));
          }
          entry.changed = entry.changed == null ? Promise.promise() : entry.changed;
          return entry.changed.future();
        });
  }

  /** They go on outside the lock, and look at the key again. */
  private void wakeRequests(Entry entry) {
    Promise<Void> changed = entry.changed;
    entry.changed = null;
    if (changed != null) {
      node.loops.get(0).executor.execute(changed::complete);
    }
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

          byKey.put(key, entry);
          byActor.put(entry.actor(), entry);
          awaitLinger(entry);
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
    guarded(Optional.<Entry>empty(), () -> Optional.ofNullable(byKey.get(key)))
        .ifPresent(this::stop);
  }

  /** Stops every keyed actor, since the cluster has put this node out. */
  public void stopAll() {
    guarded(List.<Entry>of(), () -> List.copyOf(byKey.values())).forEach(this::stop);
  }

  private void stop(Entry entry) {
    ActorLoop home = node.loops.of(entry.actor());
    home.handOver(() -> withActor(home, entry, cell -> Patience.stop(cell, StopCause.NODE_LOST)));
  }

  private static void withActor(ActorLoop home, Entry entry, Consumer<ActorCell> step) {
    if (home.find(entry.actor()) instanceof ActorCell cell) {
      step.accept(cell);
    }
  }

  private void remove(Entry entry) {
    Objects.requireNonNull(holder)
        .perform(
            () -> {
              entry.held.release();
              byKey.remove(entry.key);
              byActor.remove(entry.actor());
              byDue.remove(entry);
              if (entry.paced) {
                stops.end(entry.due);
                setTimer();
              }
              wakeRequests(entry);
              if (byKey.size() < largest / 8) { // a map never shrinks by itself
                byKey = new HashMap<>(byKey);
                byActor = new HashMap<>(byActor);
                largest = byKey.size();
              }
            });
    node.monitor.counters.keys.decrement();
  }

  // ---- Lingering

  private void awaitLinger(Entry entry) {
    entry.due = entry.askedAt + Math.max(linger, SHORTEST_WAIT_MILLIS);
    byDue.add(entry);
    setTimer();
  }

  private void setTimer() {
    if (!byDue.isEmpty()
        && stops.hasRoom()
        && (cancelTimer == null || byDue.first().due < timerDue)
        && !node.state.isStopping()) {
      stopTimer();
      timerDue = byDue.first().due;
      cancelTimer =
          node.loops.get(0).executor.after(Math.max(0, timerDue - now()), this::lingerDue);
    }
  }

  private void stopTimer() {
    if (cancelTimer != null) {
      cancelTimer.run();
      cancelTimer = null;
    }
  }

  private void lingerDue() {
    List<Address> lingered = new ArrayList<>();
    Objects.requireNonNull(holder)
        .perform(
            () -> {
              stopTimer();
              long now = now();
              for (int i = 0;
                  i < MOST_AT_ONCE
                      && stops.hasRoom()
                      && !byDue.isEmpty()
                      && byDue.first().due <= now;
                  i++) {
                Entry entry = Objects.requireNonNull(byDue.pollFirst());
                if (now - entry.askedAt < linger) {
                  entry.due = entry.askedAt + linger;
                  byDue.add(entry);
                } else {
                  entry.held.linger();
                  lingered.add(entry.actor());
                  if (!entry.paced) {
                    entry.paced = true;
                    entry.due = now;
                    stops.begin();
                  }
                }
              }
              setTimer();
            });
    doubt(lingered);
  }

  /** Lets every key linger whose time has come, and gives the actors of all that have lingered. */
  List<Address> lingerAll() {
    List<Address> lingered = new ArrayList<>();
    List<Address> all =
        guarded(
            List.of(),
            () -> {
              for (Entry entry : byDue.stream().filter(this::hasLingered).toList()) {
                byDue.remove(entry);
                entry.held.linger();
                lingered.add(entry.actor());
              }
              return byActor.values().stream().filter(this::hasLingered).map(Entry::actor).toList();
            });
    doubt(lingered);
    return all;
  }

  private void doubt(List<Address> actors) {
    actors.stream()
        .collect(Collectors.groupingBy(node.loops::of))
        .forEach(
            (loop, own) ->
                loop.submit(
                    () ->
                        loop.forEach(
                            own,
                            actor -> {
                              if (loop.find(actor) instanceof ActorCell cell) {
                                Doubts.raise(cell.life);
                              }
                              makeRoomIfKept(actor);
                            })));
  }

  /** An actor that is alone with its key gives it up at once. Any other stays for now. */
  private void makeRoomIfKept(Address actor) {
    Objects.requireNonNull(holder)
        .perform(
            () -> {
              Entry entry = byActor.get(actor);
              if (entry != null && entry.paced && !entry.held.isReleased()) {
                entry.paced = false;
                stops.cancel();
                setTimer();
              }
            });
  }

  /** Whether one of some actors has a key that is released. */
  boolean hasReleased(Set<Address> actors) {
    return guarded(
        false,
        () ->
            actors.stream()
                .map(byActor::get)
                .anyMatch(entry -> entry != null && entry.held.isReleased()));
  }

  <T> @Nullable T withKey(Address actor, Function<HeldKey, @Nullable T> step) {
    return guarded(
            Optional.<T>empty(),
            () -> Optional.ofNullable(byActor.get(actor)).map(entry -> step.apply(entry.held)))
        .orElse(null);
  }

  void close() {
    OutsideOwner keys = holder;
    if (keys != null) {
      keys.perform(this::stopTimer);
    }
  }

  // ---- For inspection

  /** Unlike {@link #get}, this does not count as asking for the key. */
  public @Nullable Address actorOf(Key key) {
    return guarded(
            Optional.<Address>empty(), () -> Optional.ofNullable(byKey.get(key)).map(Entry::actor))
        .orElse(null);
  }

  @Override
  public boolean isLingeredKey(Refob refob) {
    HeldKey.Lingered key = withKey(refob.target(), HeldKey::lingered);
    return key != null && key.refob().equals(refob);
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
              ? "It has %s, %s. The key goes once nothing else can reach the actor."
                  .formatted(entry.key, LINGERED)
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
    return node.loops.get(0).executor.nowMillis();
  }
}
