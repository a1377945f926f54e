package io.drl.vertx.impl.actor;

import java.util.ArrayList;
import java.util.List;

/**
 * The counted messages that wait for one actor, because it is starting or runs on another thread.
 * An event-loop actor has none once it has started. Owned by the actor's loop.
 */
final class Mailbox {
  private final ActorCell cell;
  private List<Object> messages = new ArrayList<>();

  Mailbox(ActorCell cell) {
    this.cell = cell;
  }

  boolean isEmpty() {
    return messages.isEmpty();
  }

  void add(Object message) {
    messages.add(message);
    cell.loop.waiting++;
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
    dropped.forEach(this::notHandled);
  }

  private List<Object> take() {
    List<Object> taken = messages;
    messages = new ArrayList<>();
    return taken;
  }

  private void notHandled(Object message) {
    cell.loop.node.monitor.deadLetter(
        cell.address(), message, "The actor stopped while the message was waiting.");
  }

  /**
   * One task for each message, so that timers and answers get in between. On the actor's thread.
   */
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
        cell.deployment.context().runOnContext(ignored -> run());
      }
    }

    @Override
    public void run() {
      Object message = batch.set(next++, this); // lets go of the message and its references
      if (cell.stopCause() == null) {
        cell.deployment.dispatch(message, cell);
      } else {
        notHandled(message);
      }
      if (next < batch.size()) {
        schedule();
      } else {
        cell.loop.run(this::ended);
      }
    }

    private void ended() {
      cell.endTurn();
      cell.loop.waiting -= batch.size();
      cell.settle();
    }
  }
}
