package io.drl.vertx.sim;

import io.drl.vertx.impl.life.Instance;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeoutException;

/**
 * The {@code start()}, {@code stop()} and undeployment of one instance, each of which may be slow.
 */
final class Verticle extends Instance {
  /** The watches that keep it awake. */
  final Set<Watch> pins = new HashSet<>(2);

  /** The oracle's view of the calls so far. */
  boolean startCalled;

  boolean started;
  boolean stopCalled;
  boolean stopReturned;
  boolean undeployed;

  private final Actor actor;
  private final World world;

  Verticle(Actor actor) {
    this.actor = actor;
    world = actor.node.world;
    actor.node.everyVerticle.add(this);
  }

  /** Whether a callback of its own can run now. */
  boolean isRunning() {
    return startCalled && !undeployed;
  }

  @Override
  protected void start() {
    startCalled = true;
    actor.held |= actor.life.phase().isRestarting();
    soonOrLater(
        () -> {
          started = actor.isRoot() || !world.startFails();
          actor.life.awaitsStart = !started;
          actor.life.started(started ? null : new IllegalStateException("start() fails."));
        });
  }

  @Override
  protected void stop() {
    if (!started || stopCalled) {
      throw new Violation(Violation.Kind.LIFE, actor + " is stopped twice, or without a start");
    }
    stopCalled = true;
    ActorLife life = actor.life;
    life.beginTurn();
    sayLastWords();
    actor.held = life.isAwake() && world.isSlow();
    soonOrLater(
        () -> {
          stopReturned = true;
          life.endTurn();
          boolean slow = world.isSlow();
          life.stopReturned(this, !slow);
          if (slow) {
            world.totals.slowStops++;
            actor.node.slowCalls.add(this::endStop);
          } else {
            endStop();
          }
        });
  }

  private void endStop() {
    if (actor.life.phase().isInStop()) {
      sayLastWords();
    }
    actor.life.stopEnded(this, null);
  }

  /** Tries each reference, as careless code would, and tells those that the rules allow. */
  private void sayLastWords() {
    for (Ref each : List.copyOf(actor.refs)) {
      boolean kept = !stopReturned || each.isReply() || each.actor.isRoot();
      if (kept && actor.life.mayTell(each) && world.random.percent(world.lastWordsPercent)) {
        actor.tell(each, List.of());
      }
    }
  }

  @Override
  protected boolean undeploy(Throwable failure) {
    undeployed = true;
    actor.refs.clear();
    actor.held = false;
    boolean slow = world.isSlow();
    if (slow) {
      actor.node.slowCalls.add(() -> actor.life.undeployed(this, null));
    }
    return !slow;
  }

  @Override
  protected void abandon() {
    world.trace(actor, "is abandoned", "");
  }

  @Override
  protected boolean isPinned() {
    return actor.held || !pins.isEmpty() || !actor.pendingAsks.isEmpty();
  }

  @Override
  protected Object lastingPin(Object likely) {
    return !pins.isEmpty() || !actor.pendingAsks.isEmpty() || (actor.held && actor.holdsForLong)
        ? this
        : null;
  }

  @Override
  protected boolean hasCallbackOnStack() {
    return false;
  }

  @Override
  protected void unpinAllButServers() {
    actor.held = false;
    pins.clear();
    List.copyOf(actor.pendingAsks.keySet()).forEach(actor::failAsk);
  }

  @Override
  protected void report(Throwable failure) {
    if (failure instanceof TimeoutException) {
      world.trace(actor, "times out:", failure.getMessage());
      world.totals.timeouts++;
    } else if (failure instanceof Violation violation) {
      throw violation;
    } else if (failure instanceof Error error) {
      throw error;
    }
  }

  private void soonOrLater(Runnable step) {
    if (!actor.isRoot() && world.isSlow()) {
      actor.node.slowCalls.add(step);
    } else {
      step.run();
    }
  }

  @Override
  public String toString() {
    return "an instance of " + actor;
  }
}
