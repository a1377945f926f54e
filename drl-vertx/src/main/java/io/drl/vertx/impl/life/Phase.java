package io.drl.vertx.impl.life;

/** Where an actor is in its {@link Life}. */
public enum Phase {
  /** Its first {@code start()} has yet to complete. */
  STARTING,
  /** It takes messages, and may be idle. */
  RUNNING,
  /** It has failed on a message, and restarts when that turn ends. */
  RESTART_DUE,
  /** The instance that failed is stopped and undeployed. */
  RETIRING,
  BACKING_OFF,
  /** A later instance's {@code start()} has yet to complete. */
  RESTARTING,
  /** It takes no more messages. The rest of its stop is in its loop's queue. */
  STOP_DUE,
  /** Its stop waits for a turn, a start or a step of a restart to end. */
  WAITING_TO_STOP,
  /** Its {@code stop()} has been called, and has not returned. */
  IN_STOP,
  /** That has returned a future, and the actor keeps its references for what it holds. */
  HELD_IN_STOP,
  /** It holds nothing more. It keeps only reply references and those to roots. */
  RELEASED_IN_STOP,
  /** It may use no reference. They are released, and it is undeployed. */
  LEAVING,
  GONE;

  /** Whether messages wait for an instance that has yet to start. */
  public boolean isStarting() {
    return this != RUNNING && !isStopping();
  }

  public boolean isRestarting() {
    return this != STARTING && isStarting();
  }

  public boolean isStopping() {
    return ordinal() >= STOP_DUE.ordinal();
  }

  /** Whether {@code stop()} has been called, and its result has yet to complete. */
  public boolean isInStop() {
    return this == IN_STOP || this == HELD_IN_STOP || this == RELEASED_IN_STOP;
  }

  boolean mayBecome(Phase next) {
    return switch (this) {
      case STARTING -> next == RUNNING || next == STOP_DUE;
      case RUNNING -> next == RESTART_DUE || next == STOP_DUE;
      case RESTART_DUE -> next == RETIRING || next == STOP_DUE;
      case RETIRING -> next == BACKING_OFF || next == STOP_DUE;
      case BACKING_OFF -> next == RESTARTING || next == STOP_DUE;
      case RESTARTING -> next == RUNNING || next == RETIRING || next == STOP_DUE;
      case STOP_DUE -> next == WAITING_TO_STOP;
      case WAITING_TO_STOP -> next == IN_STOP || next == LEAVING;
      case IN_STOP -> next == HELD_IN_STOP || next == LEAVING;
      case HELD_IN_STOP -> next == RELEASED_IN_STOP || next == LEAVING;
      case RELEASED_IN_STOP -> next == LEAVING;
      case LEAVING -> next == GONE;
      case GONE -> false;
    };
  }
}
