package io.drl.vertx.impl.life;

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

  /** The ordinal of its {@link Progress}, which saves each actor 8 bytes. */
  private byte progress;

  /** Only {@link Life} writes this. */
  volatile boolean retired;

  /** Deploys the verticle, calls {@code start()} as a turn, and then {@link Life#started}. */
  protected abstract void start();

  /** Calls {@code stop()} as a turn, then {@link Life#stopReturned} and {@link Life#stopEnded}. */
  protected abstract void stop();

  /**
   * Undeploys the verticle and closes what it opened.
   *
   * @param failure how {@code stop()} failed, for whoever asked for the undeployment
   * @return whether that has ended already. If not, {@link Life#undeployed} follows.
   */
  protected abstract boolean undeploy(@Nullable Throwable failure);

  /** Closes what is left of an undeployment that takes too long. */
  protected abstract void abandon();

  /** Whether a timer, a hold or the like keeps the actor awake. */
  protected abstract boolean isPinned();

  /**
   * A pin that the pause of a trial will not see the end of, such as a server, or null if it has
   * none.
   *
   * @param likely the one to try first
   */
  protected abstract @Nullable Object lastingPin(@Nullable Object likely);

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
    return is(Progress.STARTING);
  }

  final boolean isOwedStop() {
    return is(Progress.STARTED);
  }

  /** Whether something is under way that the next step must wait for. */
  final boolean isBusy() {
    return isStarting() || is(Progress.STOPPING) || is(Progress.CLOSING);
  }

  final boolean is(Progress other) {
    return progress == other.ordinal();
  }

  final void enter(Progress next) {
    assert next.ordinal() > progress : this + " goes back to " + next;
    progress = (byte) next.ordinal();
  }
}
