package io.drl.vertx.impl.runtime;

import io.drl.vertx.StopCause;
import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Envelope;
import io.drl.vertx.codecs.Envelope.App;
import io.drl.vertx.codecs.Envelope.Release;
import io.drl.vertx.codecs.Envelope.Watch;
import io.drl.vertx.codecs.NodeSet;
import io.drl.vertx.impl.host.Lane;
import io.drl.vertx.impl.protocol.Facts;
import io.drl.vertx.impl.protocol.KeyedTable;
import io.drl.vertx.impl.protocol.Site;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The actors of one event loop and the queue of work for them. Owned by that loop, except where a
 * method says otherwise.
 *
 * <p>Work is an {@link Envelope} or a {@link Runnable}. It runs from the queue and never inside the
 * call that made it, so an actor's code never runs in the middle of a rule.
 */
final class Loop implements Site {
  /** How long the queue may run before I/O and timers get a turn. */
  private static final long BUDGET_NANOS = 1_000_000;

  /** The most items between two looks at the clock, which costs as much as a message. */
  private static final int LONGEST_STRIDE = 32;

  /** How many envelopes of one turn leave for other loops at once. */
  private static final int PROMPT = 32;

  /** How many elements a long job handles before it goes to the back of the queue. */
  static final int SLICE = 512;

  final Node node;
  final int index;
  final Lane lane;
  final Inbox inbox;
  final Outside outside;
  final Placer placer;
  final SnapshotSchedule snapshots;
  final YoungHandles youngHandles;
  final Jobs jobs = new Jobs(this);

  /** The lost nodes that this loop has purged. */
  NodeSet exiled = NodeSet.EMPTY;

  /** Messages in the mailboxes of starting and worker actors. */
  int waiting;

  /** Worker turns and stops that are under way. */
  int unfinished;

  /** How many envelopes this loop has handled. */
  long handled;

  private final WorkQueue queue = new WorkQueue();
  private final KeyedTable<Owner> owners = new KeyedTable<>();
  private final Addresses.Serials serials;
  private final Runnable drain = this::drain;
  private boolean drainPending;
  private boolean draining;
  private boolean absorbing;
  private long clockNanos;
  private long spentNanos;
  private int stride;
  private int passed;
  private @Nullable Promise<Void> emptied;

  /** Work that must take effect before anything that is queued, as soon as it reaches the loop. */
  interface Urgent {
    void arrive();
  }

  Loop(Node node, int index) {
    this.node = node;
    this.index = index;
    lane = node.host.lanes().get(index);
    serials = node.addresses.new Serials();
    placer = new Placer(node.loops);
    snapshots = new SnapshotSchedule(this);
    youngHandles = new YoungHandles(lane);
    outside = new Outside(this, node.addresses.make(serials.next(), index, true));
    owners.add(outside);
    inbox = new Inbox(node, "loop" + index, lane.context(), this::received);
  }

  @Override
  public long node() {
    return node.id;
  }

  @Override
  public long nextSerial() {
    return serials.next();
  }

  @Override
  public void post(Envelope envelope) {
    Address target = envelope.target();
    if (target.node() != node.id) {
      node.remote.send(envelope);
    } else if (node.addresses.loopOf(target) == index) {
      enqueue(envelope);
    } else {
      pass(node.loopOf(target), envelope);
    }
  }

  /**
   * Hands work to another loop. Waking it costs as much as a hundred messages, so an actor that
   * sends a burst does that only now and then, and when its turn ends.
   */
  void pass(Loop other, Object work) {
    other.inbox.addUnsent(work);
    if (!draining || ++passed <= PROMPT) {
      other.inbox.flush();
    } else if (passed % SLICE == 0) {
      flushOthers();
    }
  }

  private void flushOthers() {
    for (Loop other : node.loops) {
      other.inbox.flush();
    }
  }

  @Override
  public void unanswerable(Facts asker, long ask) {
    Owner owner = owners.get(node.id, asker.address().serial());
    if (owner != null) {
      owner.unanswerable(ask);
    }
  }

  /** Hands over an envelope from any thread, behind all that any thread has handed over before. */
  void accept(Envelope envelope) {
    if (lane.inThread() && !absorbing) {
      catchUp();
      enqueue(envelope);
    } else {
      inbox.add(envelope);
    }
  }

  /** Hands over urgent work, from any thread. */
  void hand(Urgent work) {
    if (lane.inThread()) {
      work.arrive();
    } else {
      inbox.add(work);
    }
  }

  void enqueue(Object work) {
    queue.addLast(work);
    requestDrain();
  }

  /** Queues a task to run next, while what it touches is still in the cache. */
  void enqueueFirst(Runnable task) {
    queue.addFirst(task);
    requestDrain();
  }

  /** Runs a task on this loop, now if the caller is on it. For any thread. */
  void run(Runnable task) {
    if (lane.inThread()) {
      task.run();
    } else {
      lane.execute(task);
    }
  }

  /** Runs a task on this loop and waits for it. For this loop, and threads that may block. */
  <T> T call(Supplier<T> task) {
    if (lane.inThread()) {
      return task.get();
    }
    try {
      return CompletableFuture.supplyAsync(task, lane::execute).join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  /** Runs an action for each element, a slice at a time between other work. */
  <T> Future<Void> forEach(List<T> elements, Consumer<T> action) {
    return jobs.start(elements, action);
  }

  Future<Void> forEachOwner(Consumer<Owner> action) {
    return forEach(owners.toList(), action);
  }

  /** Has the clock read after the current item, which is a long one. */
  void endStride() {
    stride = 0;
  }

  /** The owner at a local address, or null if it has stopped. */
  @Nullable Owner find(Address address) {
    Owner owner = owners.get(address.node(), address.serial());
    if (owner == null) {
      // An outside reference can get here by a shortcut while its target's birth is on the bus.
      catchUp();
      owner = owners.get(address.node(), address.serial());
    }
    return owner;
  }

  void add(Cell cell) {
    owners.add(cell);
    if (!exiled.isEmpty()) {
      cell.facts.purge(exiled);
    }
    if (node.isClosing()) {
      cell.stop(StopCause.SHUTDOWN);
    }
  }

  void remove(Cell cell) {
    catchUp(); // a watch that began while the actor lived must learn its cause
    owners.remove(cell);
    checkEmptied();
  }

  /** Calls the watcher on this loop when a local actor stops, or at once if it has. */
  void watch(Address actor, Consumer<StopCause> watcher) {
    Owner owner = find(actor);
    if (owner == null) {
      enqueue((Runnable) () -> watcher.accept(StopCause.UNKNOWN));
    } else {
      owner.watch(watcher);
    }
  }

  /** Milliseconds from an arbitrary origin, read at most a few messages ago. */
  long now() {
    return (draining ? clockNanos : System.nanoTime()) / 1_000_000;
  }

  /** How much work waits. Other threads get an estimate. */
  long backlog() {
    return queue.size() + (long) waiting;
  }

  /** Stops every actor, and completes when all are gone. */
  Future<Void> stopActors() {
    Promise<Void> done = Promise.promise();
    emptied = done;
    forEachOwner(
        owner -> {
          if (owner instanceof Cell cell) {
            cell.stop(StopCause.SHUTDOWN);
          }
        });
    checkEmptied();
    return done.future();
  }

  Future<Void> close() {
    snapshots.cancelTimer();
    youngHandles.arm();
    return inbox.close();
  }

  private void checkEmptied() {
    if (emptied != null && owners.size() == 1) {
      emptied.tryComplete();
    }
  }

  private void received(List<Object> batch) {
    boolean drainHere = !drainPending;
    drainPending = true;
    absorb(batch);
    if (drainHere) {
      drain();
    }
  }

  /**
   * Takes in what is on the bus, unless that would put it ahead of the rest of an earlier batch.
   */
  private void catchUp() {
    if (!absorbing) {
      absorb(inbox.takeEarly());
    }
  }

  private void absorb(List<Object> batch) {
    absorbing = true;
    for (int i = 0; i < batch.size(); i++) {
      Object work = batch.get(i);
      if (!(work instanceof App) && !(work instanceof Release) && work instanceof Urgent urgent) {
        arrive(urgent);
      } else {
        enqueue(work);
      }
    }
    absorbing = false;
  }

  private void arrive(Urgent work) {
    try {
      work.arrive();
    } catch (Throwable e) {
      failed(work, e);
    }
  }

  /** A bug must not take the rest of the loop's work with it. */
  private static void failed(Object work, Throwable e) {
    Node.LOG.log(System.Logger.Level.ERROR, "An event loop failed on a " + work.getClass(), e);
  }

  private void requestDrain() {
    if (!drainPending) {
      drainPending = true;
      lane.execute(drain);
    }
  }

  private void drain() {
    if (node.aggregator.isBehind()) {
      // Making garbage faster than it can be found would only fill the heap.
      lane.schedule(1, drain);
      return;
    }
    draining = true;
    long last = System.nanoTime();
    clockNanos = last;
    // The stride grows only while items prove cheap, so a few slow ones cannot hold the loop.
    for (int next = 1; queue.size() > 0 && spentNanos < BUDGET_NANOS; last = clockNanos) {
      Object work;
      for (stride = next; stride-- > 0 && (work = queue.poll()) != null; ) {
        handle(work);
        if (passed > PROMPT) {
          flushOthers();
        }
        passed = 0;
      }
      clockNanos = System.nanoTime();
      spentNanos += clockNanos - last;
      next = clockNanos - last > BUDGET_NANOS / 8 ? 1 : Math.min(next * 2, LONGEST_STRIDE);
    }
    lane.leave();
    draining = false;
    drainPending = spentNanos >= BUDGET_NANOS;
    if (drainPending) {
      spentNanos = 0;
      lane.schedule(0, drain);
    }
  }

  private void handle(Object work) {
    try {
      if (work instanceof App message) {
        deliver(message);
      } else if (work instanceof Release release) {
        control(release, release.target());
      } else if (work instanceof Runnable task) {
        lane.leave();
        task.run();
      } else if (work instanceof Watch watch) {
        watch(watch.target(), new RemoteWatcher(node, watch));
      } else {
        control((Envelope) work, ((Envelope) work).target());
      }
    } catch (Throwable e) {
      failed(work, e);
    }
  }

  private void deliver(App message) {
    handled++;
    Owner target = find(message.target());
    if (target == null) {
      deadLetter(message);
    } else {
      target.deliver(message);
    }
  }

  void deadLetter(App message) {
    Facts.discard(message, this);
    node.undeliverable(message, "The actor has stopped.", false);
  }

  private void control(Envelope envelope, Address address) {
    handled++;
    Owner target = find(address);
    if (target != null) {
      target.control(envelope);
    }
  }
}
