package io.drl.vertx.impl.actor;

/**
 * Lets the actor of a key finish what it has begun, before it stops for the closing of its node. It
 * gets no further message meanwhile. Owned by the actor's loop.
 */
final class LastWork {

  /** How long work may take that is no ask, and that no asker waits for. */
  private static final long SHORT_MILLIS = 1_000;

  /**
   * After so long, an actor that is between turns gets the messages that wait after all. Two that
   * are closing may each have asked the other.
   */
  private static final long STUCK_MILLIS = 250;

  private static final long LONGEST_LOOK_MILLIS = 50;

  private final ActorCell cell;
  private final KeyedActor keyed;
  private final Runnable stop;
  private final long began;
  private long fedAt;

  private LastWork(ActorCell cell, KeyedActor keyed, Runnable stop) {
    this.cell = cell;
    this.keyed = keyed;
    this.stop = stop;
    began = cell.loop.executor.nowMillis();
    fedAt = began;
  }

  static void await(ActorCell cell, KeyedActor keyed, Runnable stop) {
    new LastWork(cell, keyed, stop).look();
  }

  private void look() {
    long now = cell.loop.executor.nowMillis();
    long waited = now - began;
    if (cell.isStopping()) {
      return;
    } else if (!cell.life.isRunning()
        || waited >= cell.loop.node.options.getStopTimeout()
        || !isWorking(waited)) {
      stop.run();
      return;
    } else if (now - fedAt >= STUCK_MILLIS && cell.hasAsks() && !cell.life.isInTurn()) {
      fedAt = now;
      keyed.deliverWaiting(Integer.MAX_VALUE);
    }
    cell.loop.executor.schedule(
        Math.min(1 + waited / 4, LONGEST_LOOK_MILLIS), () -> cell.loop.enqueue(this::look));
  }

  private boolean isWorking(long waited) {
    if (cell.life.isInTurn() || cell.life.instance().hasCallbackOnStack()) {
      return true;
    } else if (!cell.life.instance().isPinned()) {
      return false;
    }
    return cell.hasAsks()
        || owesAnswer()
        || (waited < SHORT_MILLIS && cell.life.instance().lastingPin(null) == null);
  }

  private boolean owesAnswer() {
    return cell.facts.owned().stream().anyMatch(owned -> owned.refob().isReply());
  }
}
