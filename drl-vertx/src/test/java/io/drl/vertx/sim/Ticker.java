package io.drl.vertx.sim;

import io.drl.vertx.impl.life.Ticks;

/** Shipping {@link Ticks} whose periods pass when a run or a script says so. */
final class Ticker extends Ticks {
  private final Actor actor;
  private final World world;
  private boolean cancelled;

  private Ticker(Actor actor) {
    super(actor.life);
    this.actor = actor;
    world = actor.node.world;
  }

  /** For an awake actor. */
  static Ticker begin(Actor actor) {
    actor.node.world.trace(actor, "begins to tick", "");
    Ticker ticker = new Ticker(actor);
    ticker.begin();
    return ticker;
  }

  void tick() {
    actor.loop.post(this::fire);
  }

  void cancel() {
    world.trace(actor, "cancels a ticker", "");
    cancelled = true;
    announceCancel();
    finishCancel();
  }

  /** The actor's code gets the tick. */
  void handle() {
    if (claim() && !actor.tickers.contains(this)) {
      throw new Violation(
          Violation.Kind.DELIVERY, actor + " gets a tick of a ticker that has ended");
    }
  }

  @Override
  protected void startTimer() {
    actor.tickers.add(this);
  }

  @Override
  protected void stopTimer() {
    if (actor.tickers.remove(this) && !cancelled && !actor.isStopping() && actor.life.isRunning()) {
      world.totals.tickersGivenUp++;
      world.holdOracle.givenUp(actor, "a ticker");
    }
  }

  @Override
  protected void addToMessages() {
    world.trace(actor, "gets a tick", "");
    world.totals.ticks++;
    actor.acceptUncounted(this);
  }
}
