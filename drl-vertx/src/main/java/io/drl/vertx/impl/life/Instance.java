package io.drl.vertx.impl.life;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One verticle of an actor, as its {@link Life} drives it. A restart makes another. Owned by the
 * actor's loop, where each call also reports back.
 */
public abstract class Instance {
  /** How far the calls to one verticle have come. They can outlast the actor, after a timeout. */
  enum Progress {
    STARTING,
    /** It is owed one call of {@code stop()}. */
    STARTED,
    STOPPING,
    /** Also if it never started. */
    STOPPED,
    /** These two are for a restart. A stop's undeployment is {@link Phase#LEAVING}. */
    CLOSING,
    CLOSED
  }

  /** Only {@link Life} writes these two. */
  Progress progress = Progress.STARTING;

  volatile boolean retired;

  /** Deploys the verticle, calls {@code start()} as a turn, and then {@link Life#started}. */
  protected abstract void start();

  /** Calls {@code stop()} as a turn, then {@link Life#stopReturned} and {@link Life#stopEnded}. */
  protected abstract void stop();

  /**
   * Undeploys the verticle and closes what it opened.
   *
   * @param failure how {@code stop()} failed, for whoever asked for the undeployment
   * @param later told how it ended, unless that was at once
   * @return whether it ended at once
   */
  protected abstract boolean undeploy(
      @Nullable Throwable failure, Consumer<@Nullable Throwable> later);

  /** Closes what is left of an undeployment that takes too long. */
  protected abstract void abandon();

  /** Whether a timer, a hold or the like keeps the actor awake. */
  protected abstract boolean isPinned();

  /** Whether a callback is parked or running outside a turn. The actor settles when it returns. */
  protected abstract boolean hasCallbackOnStack();

  /** Takes all pins away but those of servers, which {@code stop()} may go on to drain. */
  protected abstract void unpinAllButServers();

  /** Passes a failure to the application's exception handler. */
  protected abstract void report(Throwable failure);

  /** Whether a restart replaces it, or has done so. For any thread. */
  public final boolean isRetired() {
    return retired;
  }

  /** Whether its {@code start()} has yet to complete. */
  public final boolean isStarting() {
    return progress == Progress.STARTING;
  }

  final boolean isOwedStop() {
    return progress == Progress.STARTED;
  }

  /** Whether something is under way that the next step must wait for. */
  final boolean isBusy() {
    return isStarting() || progress == Progress.STOPPING || progress == Progress.CLOSING;
  }
}
