package io.drl.vertx.impl.loop;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Envelope;
import io.drl.vertx.codecs.Envelope.App;
import io.drl.vertx.codecs.Envelope.Release;
import io.drl.vertx.impl.host.Host;
import io.drl.vertx.impl.host.LoopExecutor;
import io.drl.vertx.impl.host.StackRoom;
import io.drl.vertx.impl.monitoring.Log;
import io.vertx.core.Future;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Queues and runs the work of one event loop. Owned by that loop, except where a method says
 * otherwise.
 *
 * <p>Work is an {@link Envelope} or a {@link Runnable}. It runs from the queue and never inside the
 * call that made it, so an actor's code never runs in the middle of a rule.
 */
public abstract class Dispatcher {
  /** How long the queue may run before I/O and timers get a turn. */
  private static final long BUDGET_NANOS = 1_000_000;

  /** The most items between two looks at the clock, which costs as much as a message. */
  private static final int LONGEST_STRIDE = 32;

  /** How many envelopes of one turn leave for other loops at once. */
  private static final int PROMPT = 32;

  /** How many elements a long job handles before it goes to the back of the queue. */
  public static final int SLICE = 512;

  /** How long the queue may run between two looks at the heap. */
  private static final long HEAP_NANOS = 400_000;

  private static final int MOST_SAMPLED = 4_093;

  public final int index;
  public final LoopExecutor executor;
  public final Placer placer;
  public final Jobs jobs = new Jobs(this);

  private final Dispatcher[] peers;

  /** Holds envelopes, tasks and urgent work bare, since a wrapper would cost each message. */
  private final BatchInbox<Object> inbox;

  private final WorkQueue queue = new WorkQueue();
  private final SpinWait spinWait =
      new SpinWait(Runtime.getRuntime().availableProcessors(), System::nanoTime);
  private final BackgroundTasks background = new BackgroundTasks(this);
  private final Runnable drain = this::drain;
  private boolean drainPending;
  private boolean draining;
  private boolean absorbing;
  private long clockNanos;
  private long spentNanos;
  private int stride;
  private boolean slowItems;
  private int passed;
  private long heapSeenAt = System.nanoTime();

  /**
   * While the heap is short of room, releases go before the messages that would fill it further.
   */
  private boolean heapShort;

  /** Whether another loop has been given work since this one last ran out of it. */
  private boolean expectsAnswer;

  /**
   * Listens on the loop's address.
   *
   * @param peers every dispatcher of the node by index, filled in before any of them runs
   */
  protected Dispatcher(Host host, long node, int index, Dispatcher[] peers) {
    this.index = index;
    this.peers = peers;
    executor = host.executors().get(index);
    placer = new Placer(peers);
    inbox = new BatchInbox<>(host, node, "loop" + index, executor.context(), this::received);
  }

  /** Handles one envelope or task from the queue. */
  protected abstract void handle(Object work);

  /** Whether the queue may run now. If not, this is asked again a millisecond later. */
  protected abstract boolean mayRun();

  /** How many references that could be forgotten the node has made so far. */
  protected abstract long referencesMade();

  /** Has the pacer look at the heap, and says whether that is short of room. */
  protected abstract boolean watchHeap();

  /** How much work waits. Other threads get an estimate. */
  public abstract long backlog();

  /** How much of the backlog is in the queue. */
  public final int queued() {
    return queue.size();
  }

  /** How many messages to each actor are in the queue. For a long queue it is an estimate. */
  protected final Map<Address, Long> queuedByTarget(Function<Object, @Nullable Address> targetOf) {
    int step = 1 + queue.size() / MOST_SAMPLED;
    Map<Address, Long> counts = new HashMap<>();
    queue.sample(
        step,
        work -> {
          Address target = targetOf.apply(work);
          if (target != null) {
            counts.merge(target, (long) step, Long::sum);
          }
        });
    return counts;
  }

  public final void enqueue(Envelope envelope) {
    add(envelope);
  }

  public final void enqueue(Runnable task) {
    addLast(task);
  }

  private void add(Object work) {
    if (heapShort && mayOvertake(work)) {
      requestDrain();
      queue.addFirst(work);
    } else {
      addLast(work);
    }
  }

  /**
   * A release waits at its target for the messages that it overtakes. But it must not overtake an
   * answer, the Adopt of a refob that another node has created, or a watch from there.
   */
  private static boolean mayOvertake(Object work) {
    return work instanceof Release release
        && !release.refob().isReply()
        && release.refob().owner().node() == release.target().node()
        && release.refob().creator() == release.target().node();
  }

  private void reviewHeap() {
    heapSeenAt = clockNanos;
    boolean before = heapShort;
    heapShort = watchHeap();
    if (heapShort && !before) {
      queue.bringForward(Dispatcher::mayOvertake);
    }
    if (heapShort) {
      background.runAll();
    }
  }

  /** Queues any work that {@link #handle} knows. */
  protected final void addLast(Object work) {
    requestDrain();
    queue.addLast(work);
  }

  /** Queues a task from any thread, behind all that any thread has handed over before. */
  public final void submit(Runnable task) {
    inbox.addUnsent(task);
    inbox.flushUnlessPolled();
  }

  /** The same for the release of some forgotten references, which should hold up nothing else. */
  public final void submitInBackground(Runnable task, int references) {
    Urgent arrival = () -> background.add(task, references);
    inbox.add(arrival);
  }

  protected final boolean hasBackgroundTasks() {
    return !background.isEmpty();
  }

  /** Hands an envelope to another loop. */
  public final void pass(Dispatcher other, Envelope envelope) {
    passWork(other, envelope);
  }

  /** Hands urgent work to another loop, in order with this loop's envelopes. */
  public final void pass(Dispatcher other, Urgent work) {
    passWork(other, work);
  }

  /**
   * Waking another loop costs as much as a hundred messages, so an actor that sends a burst does
   * that only now and then, and when its turn ends.
   */
  private void passWork(Dispatcher other, Object work) {
    other.inbox.addUnsent(work);
    expectsAnswer = true;
    if (!draining || ++passed <= PROMPT) {
      other.inbox.flushUnlessPolled();
    } else if (passed % SLICE == 0) {
      flushOthersIfRoom();
    }
  }

  /** The work is handed over already, so its sender must not fail. The end of the turn flushes. */
  private void flushOthersIfRoom() {
    try {
      StackRoom.require();
    } catch (StackOverflowError full) {
      return;
    }
    flushOthers();
  }

  /** Leaves the event bus. */
  protected final Future<Void> closeInbox() {
    return inbox.close();
  }

  /** Work that must take effect before anything that is queued, as soon as it reaches the loop. */
  public interface Urgent {
    void arrive();
  }

  /** Hands over an envelope from any thread, behind all that any thread has handed over before. */
  public void accept(Envelope envelope) {
    if (acceptWithoutWaking(envelope)) {
      wake();
    }
  }

  /** The same for one of many. Returns whether the caller must {@link #wake} this loop. */
  public boolean acceptWithoutWaking(Envelope envelope) {
    if (executor.inThread() && !absorbing) {
      catchUp();
      enqueue(envelope);
      return false;
    }
    inbox.addUnsent(envelope);
    return true;
  }

  /** Has this loop take what it has been handed. For any thread. */
  public void wake() {
    inbox.flushUnlessPolled();
  }

  /** Hands over urgent work, from any thread. */
  public void handOver(Urgent work) {
    if (executor.inThread()) {
      work.arrive();
    } else {
      inbox.add(work);
    }
  }

  /** Queues a task to run next, while what it touches is still in the cache. */
  public void enqueueFirst(Runnable task) {
    requestDrain();
    queue.addFirst(task);
  }

  /** Runs a task on this loop, now if the caller is on it. For any thread. */
  public void run(Runnable task) {
    if (executor.inThread()) {
      task.run();
    } else {
      executor.execute(task);
    }
  }

  /** Runs a task on this loop and waits for it. For this loop, and threads that may block. */
  public <T> T call(Supplier<T> task) {
    if (executor.inThread()) {
      return task.get();
    }
    try {
      return CompletableFuture.supplyAsync(task, executor::execute).join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  /** Runs an action for each element, a slice at a time between other work. */
  public <T> Future<Void> forEach(List<T> elements, Consumer<T> action) {
    return jobs.start(elements, action);
  }

  /** Whether the latest items have taken long. */
  protected final boolean hasSlowItems() {
    return slowItems;
  }

  /** Has the clock read after the current item, which is a long one. */
  void endStride() {
    stride = 0;
  }

  /** Milliseconds from an arbitrary origin, read at most a few messages ago. */
  public long now() {
    return (draining ? clockNanos : System.nanoTime()) / 1_000_000;
  }

  private void flushOthers() {
    for (Dispatcher other : peers) {
      other.inbox.flushUnlessPolled();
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
  protected final void catchUp() {
    if (!absorbing) {
      absorb(inbox.takeEarly());
    }
  }

  private void absorb(List<Object> batch) {
    absorbing = true;
    try {
      absorbEach(batch);
    } finally {
      absorbing = false;
    }
  }

  private void absorbEach(List<Object> batch) {
    for (int i = 0; i < batch.size(); i++) {
      Object work = batch.get(i);
      if (!(work instanceof App) && !(work instanceof Release) && work instanceof Urgent urgent) {
        arrive(urgent);
      } else {
        add(work);
      }
    }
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
    Log.LOG.log(System.Logger.Level.ERROR, "An event loop failed on a " + work.getClass(), e);
  }

  /** After this, adding work cannot overflow the stack in the event loop's own queue. */
  public final void requestDrain() {
    if (!drainPending) {
      StackRoom.require();
      executor.execute(drain);
      drainPending = true;
    }
  }

  private void drain() {
    if (!mayRun()) {
      executor.schedule(1, drain);
      return;
    }
    draining = true;
    inbox.setPolled(true);
    long last = System.nanoTime();
    clockNanos = last;
    // The stride grows only while items prove cheap, so a few slow ones cannot hold the loop.
    for (int next = 1; queue.size() > 0 && spentNanos < BUDGET_NANOS; last = clockNanos) {
      Object work;
      for (stride = next; stride-- > 0 && (work = queue.poll()) != null; ) {
        handleSafely(work);
        flushBurst();
      }
      if (expectsAnswer && queue.size() == 0) {
        expectsAnswer = false;
        spinWait.until(inbox::hasItems);
      }
      // Or actors that keep this loop busy would shut out other loops for a whole millisecond.
      catchUp();
      flushBurst();
      clockNanos = System.nanoTime();
      spentNanos += clockNanos - last;
      if (clockNanos - heapSeenAt > HEAP_NANOS) {
        reviewHeap();
      }
      slowItems = clockNanos - last > BUDGET_NANOS / 8;
      next = slowItems ? 1 : Math.min(next * 2, LONGEST_STRIDE);
    }
    executor.leave();
    draining = false;
    inbox.setPolled(false);
    catchUp();
    drainPending = spentNanos >= BUDGET_NANOS || queue.size() > 0;
    if (spentNanos >= BUDGET_NANOS) {
      spentNanos = 0;
      executor.schedule(0, drain);
    } else if (drainPending) {
      executor.execute(drain);
    }
  }

  private void flushBurst() {
    if (passed > PROMPT) {
      flushOthers();
    }
    passed = 0;
  }

  private void handleSafely(Object work) {
    try {
      handle(work);
    } catch (Throwable e) {
      failed(work, e);
    }
  }
}
