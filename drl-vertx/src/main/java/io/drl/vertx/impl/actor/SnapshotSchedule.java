package io.drl.vertx.impl.actor;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.impl.protocol.OwnedRefob;
import io.vertx.core.Future;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Decides when the actors of one loop take snapshots. Owned by that loop.
 *
 * <p>An actor takes one after it has been left alone for its delay. One that woke in that time is
 * alive, so it takes none and its last is withdrawn. Each snapshot that a message soon spoils
 * doubles the delay, up to {@code maxSnapshotDelay}.
 *
 * <p>The first snapshot of a new actor whose one owner is a root or busy is put off, since it could
 * prove nothing yet. Most such actors are jobs that their owner has forgotten, and never need one.
 */
public final class SnapshotSchedule {
  private static final int NONE = -1;

  /** Keeps the sum of a time and a delay from overflowing. */
  private static final long LONGEST_DELAY = 1L << 40;

  /** Facts of this many refobs count as one generation older, since they cost more to copy. */
  private static final int LARGE = 4096;

  /**
   * Behind a backlog an actor only seems to be left alone, and its snapshot would be wasted. So the
   * looks then wait, for a bounded time and a bounded number of actors.
   */
  private static final int BACKLOG = 256;

  private static final long LONGEST_WAIT_MILLIS = 500;
  private static final int MOST_WAITING = 32_768;

  /** An actor is new until it has had more messages than this. */
  static final int FEW_MESSAGES = 4;

  private static final long PUT_OFF_MILLIS = 1_000;

  private final ActorLoop loop;

  /** One queue for each delay in use, so that each is in order of time. */
  private final List<Entry> queues = new ArrayList<>();

  private java.util.concurrent.@Nullable Future<?> timer;
  private long taken;
  private int pending;
  private long timerDue = Long.MAX_VALUE;

  /** One actor's place in a circular queue, or with no actor, the head of that queue. */
  static final class Entry {
    private final @Nullable ActorCell cell;
    private Entry previous = this;
    private Entry next = this;
    private boolean pending;
    private byte age;

    /** Whether its snapshot is put off, and whether that of an actor which it owns is. */
    private boolean putOff;

    private boolean ownsPutOff;

    /** Whether a verdict on an earlier snapshot could cross the published one on the way. */
    private boolean repeated;

    /** When the look is due, or when the snapshot was taken. For a head, the queue's delay. */
    private long time;

    /** The actor's count of messages when it was queued, and in its published snapshot. */
    private int seen;

    private int published = NONE;

    private Entry(@Nullable ActorCell cell) {
      this.cell = cell;
    }

    private void unlink() {
      previous.next = next;
      next.previous = previous;
      previous = this;
      next = this;
    }
  }

  SnapshotSchedule(ActorLoop loop) {
    this.loop = loop;
  }

  /** The actor has settled. If it is still awake after its delay, its snapshot is withdrawn. */
  void review(ActorCell cell) {
    Entry entry = cell.schedule;
    if (entry != null && entry.pending && !entry.putOff) {
      return; // as after most messages: the look that is due will see this change too
    } else if (isReady(cell) || (entry != null && entry.published != NONE)) {
      changed(cell);
    }
  }

  /**
   * Whether it may take a snapshot, or might once it has listed its refobs to its children. With
   * untracked handles it waits, since it will most likely stop with no snapshot.
   */
  private boolean isReady(ActorCell cell) {
    return cell.untracked <= 0 && (cell.maySnapshot() || (cell.isIdle() && cell.defersChildren));
  }

  private void changed(ActorCell cell) {
    Entry entry = cell.schedule;
    if (entry == null) {
      entry = new Entry(cell);
      cell.schedule = entry;
    }
    if (!entry.pending || hurry(entry)) {
      enqueue(cell, entry);
    }
  }

  /** Takes an entry that is put off from its queue, and returns whether it was one. */
  private boolean hurry(Entry entry) {
    boolean queued = entry.putOff && entry.next != entry;
    if (queued) {
      entry.unlink();
      pending--;
    }
    entry.putOff = false;
    return queued;
  }

  /** The verdict took the actor's snapshot with it, unless a newer one crossed it on the way. */
  public void condemned(ActorCell cell) {
    if (cell.schedule != null && !cell.schedule.repeated) {
      cell.schedule.published = NONE;
    }
  }

  /** The milliseconds since an actor's last snapshot. */
  public long age(ActorCell cell) {
    return cell.schedule == null ? 0 : Math.max(0, loop.now() - cell.schedule.time);
  }

  /** Whether an actor has had no message since the snapshot that the aggregator has. */
  boolean isPublished(ActorCell cell) {
    return cell.schedule != null && cell.schedule.published == messages(cell);
  }

  /** How many snapshots this loop has taken. */
  long taken() {
    return taken;
  }

  /** The actor is stopping. */
  void remove(ActorCell cell) {
    Entry entry = cell.schedule;
    if (entry != null) {
      pending -= entry.next == entry ? 0 : 1;
      entry.unlink();
      withdraw(cell, entry);
      cell.schedule = null;
    }
  }

  /** Takes every pending snapshot now. */
  public Future<Void> takeAll() {
    return loop.listDeferred().compose(listed -> look(Long.MAX_VALUE, true));
  }

  void cancelTimer() {
    if (timer != null) {
      timer.cancel(false);
    }
  }

  private void enqueue(ActorCell cell, Entry entry) {
    long now = loop.now();
    long base = Math.min(cell.type.snapshotDelay, LONGEST_DELAY);
    long longest = Math.max(base, Math.min(loop.node.options.getMaxSnapshotDelay(), LONGEST_DELAY));
    if (entry.published != NONE && entry.published != messages(cell)) {
      entry.age = now - entry.time > longest ? 0 : (byte) Math.min(entry.age + 1, 20);
    }
    int bulk = Integer.SIZE - Integer.numberOfLeadingZeros(cell.facts.size() / LARGE);
    long delay = Math.min(base << Math.max(entry.age, bulk), longest);
    enqueue(cell, entry, delay, now);
  }

  private void enqueue(ActorCell cell, Entry entry, long delay, long now) {
    Entry head = queueFor(delay);
    entry.previous = head.previous;
    entry.next = head;
    head.previous.next = entry;
    head.previous = entry;
    pending++;
    entry.pending = true;
    entry.time = now + delay;
    entry.seen = messages(cell);
    wakeAt(entry.time, now);
  }

  private Entry queueFor(long delay) {
    for (int i = 0; i < queues.size(); i++) {
      if (queues.get(i).time == delay) {
        return queues.get(i);
      }
    }
    Entry head = new Entry(null);
    head.time = delay;
    queues.add(head);
    return head;
  }

  private void wakeAt(long due, long now) {
    if (due < timerDue) {
      cancelTimer();
      timerDue = due;
      timer = loop.executor.schedule(Math.max(1, due - now), this::tick);
    }
  }

  private void tick() {
    timerDue = Long.MAX_VALUE;
    long now = loop.now();
    boolean wait = loop.queued() > BACKLOG && pending < MOST_WAITING;
    look(wait ? now - LONGEST_WAIT_MILLIS : now, false);
    for (Entry head : queues) {
      if (head.next != head) {
        wakeAt(head.next.time, now);
      }
    }
  }

  private Future<Void> look(long until, boolean requested) {
    List<Entry> due = new ArrayList<>();
    for (Entry head : queues) {
      while (head.next != head && head.next.time <= until) {
        due.add(head.next);
        head.next.unlink();
        pending--;
      }
    }
    return loop.forEach(due, entry -> look(entry, requested));
  }

  private void look(Entry entry, boolean requested) {
    ActorCell cell = Objects.requireNonNull(entry.cell);
    entry.pending = false;
    if (cell.isCondemned() || cell.isStopping()) {
      return;
    }
    boolean ready = isReady(cell);
    if (ready && (requested || entry.seen == messages(cell))) {
      if (!requested
          && !entry.putOff
          && (awaitsLocalSearch() || (!cell.defersChildren && isKeptForNow(cell, entry)))) {
        entry.putOff = true;

        enqueue(
            cell,
            entry,
            Math.min(PUT_OFF_MILLIS, loop.node.options.getMaxSnapshotDelay()),
            loop.now());
        return;
      }
      if (cell.defersChildren) {
        // It may be garbage, together with them. Its snapshot follows theirs.
        withdraw(cell, entry);
        loop.anchoring.listChildren(cell).onComplete(listed -> cell.factsChanged());
        return;
      }

      entry.putOff = false;
      if (entry.ownsPutOff) {
        hurryAcquaintances(cell, entry);
      }
      entry.repeated |= entry.published == messages(cell);
      entry.published = messages(cell);
      taken++;
      entry.time = loop.now();
      loop.node.monitor.counters.snapshots.increment();
      loop.node.snapshotSink().put(Objects.requireNonNull(cell.snapshot()));
      return;
    }
    withdraw(cell, entry);
    if (ready) {
      enqueue(cell, entry);
    }
  }

  /** In a burst, most garbage is found with no snapshot. */
  private boolean awaitsLocalSearch() {
    return loop.untrackedRefs.exist() && pending < MOST_WAITING;
  }

  private boolean isKeptForNow(ActorCell cell, Entry entry) {
    boolean isNew =
        entry.published == NONE
            && cell.facts.handled() <= FEW_MESSAGES
            && cell.facts.size() <= 2 * FEW_MESSAGES;
    Address owner = isNew ? cell.facts.soleOwner() : null;
    if (owner == null || owner.isRoot()) {
      return owner != null;
    }
    ActorCell keeper = loop.actorAt(owner);
    Entry its = keeper == null ? null : keeper.schedule;
    if (keeper == null || its == null || (keeper.isIdle() && its.seen == messages(keeper))) {
      return false;
    }
    its.ownsPutOff = true;
    return true;
  }

  private void hurryAcquaintances(ActorCell owner, Entry entry) {
    entry.ownsPutOff = false;
    for (OwnedRefob refob : owner.facts.owned()) {
      ActorCell target = loop.actorAt(refob.refob().target());
      if (target != null && target.schedule != null && hurry(target.schedule)) {
        enqueue(target, target.schedule, 0, loop.now());
      }
    }
  }

  private void withdraw(ActorCell cell, Entry entry) {
    if (entry.published != NONE) {
      entry.published = NONE;
      entry.repeated = true; // a verdict on it may be on its way, and cross the next
      loop.node.snapshotSink().withdraw(cell.address());
    }
  }

  /**
   * The low bits of an actor's count of messages. They only time snapshots, and keep an entry
   * small.
   */
  private static int messages(ActorCell cell) {
    return (int) cell.facts.handled() & Integer.MAX_VALUE;
  }
}
