package io.drl.vertx.sim;

import io.drl.vertx.StopCause;
import io.drl.vertx.impl.life.DeathWatch;
import io.drl.vertx.impl.life.HoldContext;
import io.drl.vertx.impl.life.Life;
import io.drl.vertx.impl.life.RestartLimit;
import io.drl.vertx.impl.time.Scheduler;
import java.util.ArrayList;
import java.util.List;

/**
 * Carries out the steps of a shipping {@link Life} on a simulated loop. Messages are handled in
 * turns that stay open until the application ends them, as on a worker.
 */
final class ActorLife extends Life<Verticle> {
  static final long STOP_TIMEOUT = 3_000;

  /** Whether the policy after a failure is to restart. If not, it is to stop. */
  boolean restarts;

  /** The actor's own copies of its argument, if it restarts. */
  List<Ref> argument = List.of();

  /** The oracle's view: whether its code has a message in hand, and whether a start is to come. */
  boolean inTurn;

  boolean awaitsStart = true;

  private final Actor actor;
  private final World world;
  private final RestartLimit limit = new RestartLimit(10, 1_000, 10);

  /** Message records, ticks and notices. */
  private final List<Object> waiting = new ArrayList<>(0);

  ActorLife(Actor actor) {
    super(actor, new Verticle(actor));
    this.actor = actor;
    world = actor.node.world;
  }

  boolean hasWork() {
    return inTurn || awaitsStart || !waiting.isEmpty() || instance().isPinned();
  }

  /** For an actor that has stopped awake: until {@code stop()} has returned and holds nothing. */
  boolean mayStillAct() {
    return !hasLeft() && (!instance().stopReturned || instance().isPinned());
  }

  /** Takes a message or a notice that has reached the awake actor. */
  void add(Object item) {
    if (item instanceof DeathWatch.Notice notice) {
      world.watchOracle.noticed((Watch) notice.watch());
    }
    waiting.add(item);
    if (inTurn && !awaitsStart && !world.isSlow()) {
      takeWaiting();
    }
  }

  private void takeWaiting() {
    for (Object item : waiting) {
      if (item instanceof MessageRecord message) {
        message.carried.copies().forEach(actor::reveal);
      } else if (item instanceof Ticker ticker) {
        ticker.handle();
      } else if (((DeathWatch.Notice) item).claim()) {
        ((Watch) ((DeathWatch.Notice) item).watch()).close();
      }
    }
    waiting.clear();
  }

  /** The code of the open turn throws. */
  void fail() {
    world.trace(actor, "fails", "");
    awaitsStart = true;
    announceFailure();
    failed();
  }

  /** Ends the open turn, if there is one. */
  void finishTurn() {
    if (inTurn) {
      inTurn = false;
      endTurn();
    }
    actor.settle();
  }

  @Override
  protected Scheduler scheduler() {
    return actor.loop.scheduler;
  }

  @Override
  protected long stopTimeout() {
    return STOP_TIMEOUT;
  }

  @Override
  public HoldContext holdContext() {
    return actor.node.trials;
  }

  @Override
  protected int slice() {
    return 3;
  }

  @Override
  protected void enqueue(Runnable task) {
    actor.loop.post(task);
  }

  @Override
  protected void enqueueFirst(Runnable task) {
    actor.loop.postFirst(task);
  }

  @Override
  protected void whileAwake(boolean free) {
    if (free && !waiting.isEmpty()) {
      if (awaitsStart) {
        throw new Violation(Violation.Kind.LIFE, actor + " gets a message before it has started");
      }
      inTurn = true;
      beginTurn();
      takeWaiting();
    }
  }

  @Override
  protected void reviewSnapshot() {
    actor.changed = true;
  }

  @Override
  protected boolean isAwaiting() {
    return inTurn && world.random.percent(50);
  }

  @Override
  protected boolean isApplicationRoot() {
    return actor == actor.node.root;
  }

  @Override
  protected List<DeathWatch> watchesOnIt() {
    return actor.watchers.isEmpty() ? List.of() : actor.watchers.deathWatches();
  }

  @Override
  protected void cancelWatches() {
    actor.node.watchesOf(actor).forEach(Watch::close);
    actor.watches.cancelAll();
  }

  @Override
  protected void failAsks(String event) {
    List.copyOf(actor.pendingAsks.keySet()).forEach(actor::failAsk);
  }

  @Override
  protected RestartLimit restartLimit() {
    return restarts ? limit : null;
  }

  @Override
  protected List<Ref> copiesOutlivingInstance() {
    actor.refs.clear(); // the code that held them has ended
    return actor.hidden;
  }

  @Override
  protected Verticle newInstance() {
    if (world.startFails()) {
      throw new IllegalStateException("The factory fails.");
    }
    actor.give(argument).forEach(actor::keep);
    return new Verticle(actor);
  }

  @Override
  protected void onStartEnded(Throwable failure) {
    world.trace(actor, failure == null ? "has started" : "could not start", "");
  }

  @Override
  protected void onRestart() {
    world.trace(actor, "restarts", "");
    world.totals.restarts++;
  }

  @Override
  protected void onStopDue() {
    world.trace(actor, "stops as", cause());
    if (cause() == StopCause.COLLECTED) {
      world.oracle.collecting(actor);
      actor.collected = true;
    }
    actor.stoppedAwake = actor.isAwake() || !actor.isIdle();
    actor.stopped = true;
    actor.watchedBy.forEach(watch -> watch.owed = actor.stoppedAwake);
  }

  @Override
  protected void onStopBegun() {
    actor.withdraw();
    waiting.clear();
    actor.hidden.clear();
  }

  @Override
  protected void onGone(StopCause why) {
    if (why == StopCause.FAILED) {
      actor.loop.failed.add(actor.facts, null);
    }
    if (inTurn) {
      actor.node.slowCalls.add(this::finishTurn);
    }
    actor.node.remove(actor, why);
  }
}
