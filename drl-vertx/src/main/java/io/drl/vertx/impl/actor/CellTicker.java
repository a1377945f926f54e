package io.drl.vertx.impl.actor;

import io.drl.vertx.Ticker;
import io.drl.vertx.impl.host.Contexts;
import io.drl.vertx.impl.life.Ticks;
import io.drl.vertx.impl.loop.PeriodicTimers;
import org.jspecify.annotations.Nullable;

/**
 * Gives the {@link Ticks} of one actor their timer and their message. It is also the item that
 * waits in the mailbox. Thread-safe.
 */
final class CellTicker extends Ticks implements Ticker {
  private final ActorCell cell;
  private final long periodMillis;
  private final Object message;
  private PeriodicTimers.@Nullable Timer timer;

  private CellTicker(ActorCell cell, long periodMillis, Object message) {
    super(cell.life);
    this.cell = cell;
    this.periodMillis = periodMillis;
    this.message = message;
  }

  /** On the thread of an awake actor. */
  static Ticker begin(ActorCell cell, long periodMillis, Object message) {
    CellTicker ticker = new CellTicker(cell, periodMillis, message);
    cell.loop.run(ticker::begin);
    return ticker;
  }

  /** The message of the tick that waits, or null if it is cancelled. On the actor's thread. */
  @Nullable Object toMessage() {
    return claim() ? message : null;
  }

  @Override
  public void cancel() {
    announceCancel();
    Contexts.guarded(() -> cell.loop.run(this::finishCancel));
  }

  @Override
  protected void startTimer() {
    timer = cell.loop.periodicTimers.start(periodMillis, this::fire);
  }

  @Override
  protected void stopTimer() {
    if (timer != null) {
      timer.cancel();
      timer = null;
    }
  }

  @Override
  protected void addToMessages() {
    cell.deliverUncounted(this);
  }
}
