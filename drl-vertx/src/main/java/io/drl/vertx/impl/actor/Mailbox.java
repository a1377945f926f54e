package io.drl.vertx.impl.actor;

import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * The counted messages that wait for one actor, because it is starting or runs on another thread.
 * An event-loop actor has none once it has started. Owned by the actor's loop.
 */
final class Mailbox {
  /**
   * Work of the library's that takes its turn among the messages. It runs even if they are dropped.
   */
  private static final class Task {
    private final AtomicReference<@Nullable Runnable> action;

    Task(Runnable action) {
      this.action = new AtomicReference<>(action);
    }

    void runOnce() {
      Runnable first = action.getAndSet(null);
      if (first != null) {
        first.run();
      }
    }
  }

  private final ActorCell cell;
  private List<Object> items = new ArrayList<>();

  /** The answers among the items of a virtual-thread actor, which an {@code await} may need. */
  private final Queue<Task> answers = new ConcurrentLinkedQueue<>();

  // Written by the actor's thread.
  private volatile boolean inReceive;
  private volatile long handled;

  Mailbox(ActorCell cell) {
    this.cell = cell;
  }

  boolean isEmpty() {
    return items.isEmpty();
  }

  /** How many messages the actor has begun to handle. For any thread. */
  long handled() {
    return handled;
  }

  void add(Object message) {
    items.add(message);
    cell.loop.waiting++;
  }

  /** Runs an action on the loop once what waits now has been handled or dropped. */
  void addMarker(Runnable reached) {
    add(new Task(() -> cell.loop.executor.execute(reached)));
  }

  /** Completes an ask behind the messages that came before its answer. */
  void addAnswer(Runnable completion) {
    // In a task of its own, so that a callback which awaits does not hold up the messages.
    Task answer = new Task(() -> cell.deployment.later(completion));
    add(answer);
    if (cell.isOnVirtualThread()) {
      answers.add(answer);
      answerIfParked();
    }
  }

  /** A task of the actor's runs during {@code receive()} only if that is parked. */
  private void answerIfParked() {
    cell.deployment.later(
        () -> {
          for (Task answer; inReceive && (answer = answers.poll()) != null; ) {
            answer.runOnce();
          }
        });
  }

  /** Gives all that waits to the actor's thread, as one turn. */
  void handleAll() {
    cell.beginTurn();
    new Handling(take()).schedule();
  }

  /** Turns all that waits into dead letters. Their references go with the actor's others. */
  void drop() {
    List<Object> dropped = take();
    cell.loop.waiting -= dropped.size();
    dropped.forEach(this::skip);
  }

  private List<Object> take() {
    List<Object> taken = items;
    items = new ArrayList<>();
    return taken;
  }

  private void skip(Object item) {
    if (item instanceof Task task) {
      answers.remove(task);
      task.runOnce();
    } else {
      cell.loop.node.monitor.deadLetter(
          cell.address(),
          RefTransfer.content(item),
          "The actor stopped while the message was waiting.");
    }
  }

  /** One task for each message, so that timers get in between. On the actor's thread. */
  private final class Handling implements Runnable {
    private final List<Object> batch;
    private int next;

    Handling(List<Object> batch) {
      this.batch = batch;
    }

    void schedule() {
      if (cell.onEventLoop) {
        cell.loop.enqueueFirst(this);
      } else {
        cell.deployment.later(this);
      }
    }

    @Override
    public void run() {
      Object item = batch.set(next++, this); // lets go of the message and its references
      if (item instanceof Task || cell.stopCause() != null) {
        skip(item);
      } else {
        receive(item);
      }
      if (next < batch.size()) {
        schedule();
      } else {
        cell.loop.run(this::ended);
      }
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // one writer at a time
    private void receive(Object message) {
      handled++;
      inReceive = true;
      if (!answers.isEmpty()) {
        answerIfParked();
      }
      cell.deployment.dispatch(
          cell.deployment.duplicate(), message, item -> ReceiveCall.run(cell, item));
      inReceive = false;
    }

    private void ended() {
      cell.endTurn();
      cell.loop.waiting -= batch.size();
      cell.settle();
    }
  }
}
