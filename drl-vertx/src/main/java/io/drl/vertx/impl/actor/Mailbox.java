package io.drl.vertx.impl.actor;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.impl.life.DeathWatch;
import io.drl.vertx.impl.loop.MailboxLimit;
import io.drl.vertx.impl.payload.Signal;
import io.vertx.core.Future;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The counted messages that wait for one actor, because it is starting, runs on another thread,
 * awaits a future or has a capacity. Other actors have none. The actor's loop adds to it, and the
 * actor's thread takes from it.
 */
final class Mailbox {
  private static final String STOPPED = "The actor stopped while the message was waiting.";

  /**
   * Work of the library's that takes its turn among the messages. It runs even if they are dropped.
   */
  private record Task(Runnable action) {}

  private record Answer(long number, Runnable completion) {}

  private record Tracked(Object message, Delivery delivery) {}

  private final ActorCell cell;
  private final Queue<Object> items = new ConcurrentLinkedQueue<>();

  /** Apart from the items, since a message that is being handled may be waiting for them. */
  private final Queue<Answer> answers = new ConcurrentLinkedQueue<>();

  private long answered;

  /**
   * If the last item stands for answers: the number of its last one, or 0 once it has been taken.
   * They share it, so that a long message that awaits one after another piles up nothing.
   */
  private @Nullable AtomicLong lastAnswers;

  /** How many of the items are the application's messages. */
  private final AtomicInteger messages = new AtomicInteger();

  /** How many items the loop counts as waiting. */
  private int counted;

  // Written by the actor's thread.
  private volatile boolean inReceive;
  private volatile boolean awaiting;
  private volatile long handled;
  private volatile boolean endsEarly;
  private volatile @Nullable Thread receiver;

  /** The class of the message in hand, or null for a save, and when it was taken. */
  private volatile @Nullable Class<?> current;

  private volatile long takenAt;

  Mailbox(ActorCell cell) {
    this.cell = cell;
  }

  boolean isEmpty() {
    return items.isEmpty();
  }

  /** How many messages wait, apart from answers, notices and the one that is being handled. */
  int size() {
    return messages.get();
  }

  /** Whether a message waits for the future that {@code handle()} has returned. */
  boolean isAwaiting() {
    return awaiting;
  }

  /** Whether the calling thread is the one that took the latest message. */
  boolean isReceivingHere() {
    return Thread.currentThread().equals(receiver);
  }

  /** How many messages the actor has begun to handle. For any thread. */
  long handled() {
    return handled;
  }

  void add(Object message, @Nullable Delivery delivery) {
    if (!DeadLetters.isInternal(message)) {
      messages.incrementAndGet();
    }
    add(delivery != null ? new Tracked(message, delivery) : message);
  }

  private void add(Object item) {
    lastAnswers = null;
    items.add(item);
    count(1);
  }

  private void count(int change) {
    counted += change;
    cell.loop.waiting += change;
  }

  /** Runs an action on the loop once what waits now has been handled or dropped. */
  void addMarker(Runnable reached) {
    add(new Task(() -> cell.loop.executor.execute(reached)));
  }

  /** Completes an ask behind the messages that came before its answer. */
  void addAnswer(Runnable completion) {
    long number = ++answered;
    answers.add(new Answer(number, completion));
    if (lastAnswers == null || !lastAnswers.compareAndSet(number - 1, number)) {
      AtomicLong last = new AtomicLong(number);
      add(new Task(() -> answerUpTo(last.getAndSet(0))));
      lastAnswers = last;
    }
    if (awaiting || cell.life.instance().isOnVirtualThread()) {
      answerIfParked();
    }
  }

  /** A task of the actor's runs during a message only if that is parked, or awaits a future. */
  private void answerIfParked() {
    cell.deployment()
        .later(
            () -> {
              if (inReceive) {
                answerAll();
              }
            });
  }

  /** Completes the asks whose answers wait, ahead of the messages. */
  void answerAll() {
    answerUpTo(Long.MAX_VALUE);
  }

  private void answerUpTo(long last) {
    for (Answer answer; (answer = answers.peek()) != null && answer.number <= last; ) {
      if (answers.remove(answer)) {
        // In a task of its own, so that a callback which awaits does not hold up the messages.
        cell.deployment().later(answer.completion);
      }
    }
  }

  /** Gives all that waits to the actor's thread, as one turn. */
  void handleAll() {
    endsEarly = false;
    cell.beginTurn();
    new Turn(counted).schedule();
  }

  /** Takes no further message in this turn, so that the loop can act on a failure. */
  void endTurnEarly() {
    endsEarly = true;
  }

  /** Continues, as a turn, a message that an event-loop actor has begun without a mailbox. */
  void await(Object message, Future<?> work, @Nullable Delivery delivery) {
    took(message);
    cell.beginTurn();
    new Turn(0).await(work, delivery);
  }

  private void took(@Nullable Object item) {
    Object message = item instanceof StreamReceiver.Item<?> streamed ? streamed.value() : item;
    Object content = message == null ? null : RefTransfer.content(message);
    current = content == null ? null : content.getClass();
    takenAt = System.nanoTime();
  }

  /** What holds the next message back, or null if nothing does. For any thread. */
  @Nullable InHand inHand() {
    return inReceive ? new InHand(current, takenAt) : null;
  }

  /** A message that is being handled, or with no class a save, and since when. */
  record InHand(@Nullable Class<?> type, long sinceNanos) {
    long millis() {
      return (System.nanoTime() - sinceNanos) / 1_000_000;
    }

    String describe() {
      return "has been %s for %d ms"
          .formatted(
              type == null
                  ? "saving its state"
                  : type == CellTicker.class
                      ? "handling a tick"
                      : type == DeathWatch.Notice.class
                          ? "handling the notice of a watch"
                          : "handling a " + type.getName(),
              millis());
    }
  }

  /** Turns all that waits into dead letters. Their references go with the actor's others. */
  void drop() {
    for (Object item; (item = take()) != null; count(-1)) {
      skip(item);
    }
  }

  /** The references in the messages that wait. Between turns. */
  List<ActorRefImpl<?>> handles() {
    List<ActorRefImpl<?>> handles = new ArrayList<>();
    for (Object item : items) {
      if (messageOf(item) instanceof RefTransfer transfer) {
        handles.addAll(transfer.handles());
      }
    }
    return handles;
  }

  private @Nullable Object take() {
    Object item = items.poll();
    if (item != null && !(item instanceof Task) && !DeadLetters.isInternal(messageOf(item))) {
      messages.decrementAndGet();
    }
    return item;
  }

  private static Object messageOf(Object item) {
    return item instanceof Tracked tracked ? tracked.message : item;
  }

  private void skip(Object item) {
    if (item instanceof Task task) {
      task.action.run();
    } else if (item instanceof Tracked tracked) {
      if (tracked.delivery.drop()) {
        skip(tracked.message);
      }
    } else if (item instanceof StreamReceiver.Item<?> streamed) {
      if (!streamed.last()) {
        cell.loop.node.monitor.deadLetter(cell.address(), streamed.value(), STOPPED);
      }
    } else {
      if (!DeadLetters.isInternal(item) && !cell.type.hidden) {
        cell.loop.node.monitor.deadLetter(cell.address(), RefTransfer.content(item), STOPPED);
      }
      if (item instanceof RefTransfer transfer) {
        Throwable failure = cell.failure();
        cell.loop.run(
            () ->
                Undelivered.fail(
                    cell,
                    transfer,
                    DeadLetters.stopped(failure),
                    DeadLetters.causeOf(failure),
                    failure != null));
      }
    }
  }

  /** One task for each message, so that timers get in between. On the actor's thread. */
  private final class Turn implements Runnable {
    private final int most;
    private int taken;

    Turn(int most) {
      this.most = most;
    }

    void schedule() {
      if (!cell.onEventLoop) {
        cell.deployment().later(this);
      } else if (cell.capacity() > 0) {
        cell.loop.enqueue(this); // behind the messages on the loop, so that they meet the limit
      } else {
        cell.loop.enqueueFirst(this);
      }
    }

    @Override
    public void run() {
      Future<Void> save = cell.pendingSave();
      if (save != null) {
        took(null);
        await(save, null);
        return;
      }
      Object item = take();
      if (item == null) {
        cell.loop.run(this::ended);
        return;
      }
      taken++;
      if (item instanceof Task || cell.isStopping()) {
        skip(item);
        proceed(null);
        return;
      }
      Delivery delivery = item instanceof Tracked tracked ? tracked.delivery : null;
      if (delivery != null && !delivery.begin()) {
        if (messageOf(item) instanceof RefTransfer transfer) {
          cell.loop.run(() -> transfer.handles().forEach(ActorRefImpl::releaseNow));
        }
        proceed(null);
        return;
      }
      Future<?> work = receive(messageOf(item));
      if (work == null) {
        proceed(delivery);
      } else {
        await(work, delivery);
      }
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // one writer at a time
    private @Nullable Future<?> receive(Object message) {
      handled++;
      took(message);
      receiver = Thread.currentThread();
      inReceive = true;
      if (!answers.isEmpty() && cell.life.instance().isOnVirtualThread()) {
        answerIfParked();
      }
      Future<?>[] work = new Future<?>[1];
      cell.deployment()
          .dispatch(
              cell.deployment().duplicate(),
              message,
              item -> work[0] = ReceiveCall.run(cell, cell.life.instance().verticle(), item));
      return work[0];
    }

    void await(Future<?> work, @Nullable Delivery delivery) {
      inReceive = true;
      awaiting = true;
      if (!answers.isEmpty()) {
        answerIfParked();
      }
      work.onComplete(ended -> cell.deployment().later(() -> proceed(delivery)));
    }

    private void proceed(@Nullable Delivery delivery) {
      inReceive = false;
      awaiting = false;
      if (delivery != null) {
        delivery.end();
      }
      if (taken < most && !endsEarly) {
        schedule();
      } else {
        cell.loop.run(this::ended);
      }
    }

    private void ended() {
      cell.endTurn();
      count(-taken);
      cell.settle();
    }
  }

  /** Turns away a message that does not fit, and tells a write stream of those that did not. */
  static boolean admits(ActorCell cell, MailboxLimit limit, Object message, Address sender) {
    RefTransfer transfer = RefTransfer.in(message);
    if (transfer != null && transfer.message() instanceof Signal.Flush flush) {
      int refused = limit.takeRefusedWrites(sender, flush.batch());
      if (refused > 0) {
        ((ReplyRef<?>) flush.replyTo()).answer(new Signal.Receipt(refused, limit.capacity));
      }
      return refused == 0;
    } else if (message instanceof DeathWatch.Notice || !limit.isReached(cell.mailboxSize())) {
      return true;
    } else if (transfer != null && transfer.batch != 0) {
      limit.refusedWrite(sender, transfer.batch);
    }
    DeadLetters.overflowed(cell, message);
    return false;
  }
}
