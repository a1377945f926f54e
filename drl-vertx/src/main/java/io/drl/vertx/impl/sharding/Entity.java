package io.drl.vertx.impl.sharding;

import java.util.ArrayDeque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A key on this node, from before its actor is spawned until that is undeployed and no successor is
 * due. A subclass runs the actor, and reports its events by the public methods. Guarded like the
 * region.
 *
 * @param <M> the kind of message
 */
public abstract class Entity<M extends KeyedMessage> {

  enum State {
    STARTING,
    /** It takes messages, and is in the list by last use. */
    RUNNING,
    /** It takes messages, and waits for its turn to be inspected. */
    DUE,
    /** It takes messages, and {@link Entity#decide} is about to be called. */
    INSPECTED,
    /** It takes messages, and would stop if it were idle. */
    AWAKE,
    STOPPING,
    /** It has no actor, and waits for the key's release to be announced. */
    GONE
  }

  /** What becomes of an actor that has been inspected. */
  public enum Decision {
    GO_ON,
    /** It goes on, and calls {@link Entity#wentIdle} when it has. */
    AWAIT_IDLE,
    /** It stops as collected. */
    PASSIVATE,
    /**
     * It finishes what it has begun, and stops since its node closes. Its messages go to another.
     */
    HAND_OFF,
    /** It stops since its node closes, but first handles its messages, which no other node can. */
    FINISH
  }

  public final String key;

  State state = State.STARTING;

  /** Whether this node has announced that it keeps the key, whoever holds its shard. */
  boolean kept;

  /** Whether it is to stop since the node closes, or since another node has the key. */
  boolean closing;

  boolean givesWay;

  /** Whether its stop takes room in the {@code StopWindow}. */
  boolean paced;

  /** How many actors in a row have stopped before they could take a message. */
  byte fruitless;

  /** When it last had a message, or when its stop began. */
  long time;

  @Nullable Entity<M> older;
  @Nullable Entity<M> newer;

  /** The messages in the actor's mailbox, and those that wait for a running actor. */
  @Nullable ArrayDeque<M> handed;

  @Nullable ArrayDeque<M> waiting;

  @SuppressWarnings("NullAway.Init") // set before any other use
  TypeRegion<M> type;

  protected Entity(String key) {
    this.key = key;
  }

  // ---- What it asks of its actor's thread, each for a later task there

  /** Spawns the actor. {@link #resume} or {@link #gone} must follow. */
  protected abstract void start();

  /** Calls {@link #decide} and carries the decision out, or else {@link #skipInspection}. */
  protected abstract void inspect();

  /** Stops the actor at once, and so that it saves nothing: another node has the key. */
  protected abstract void giveWay();

  /** False if the actor has been told to stop, or restarts. Called on its thread. */
  protected abstract boolean isRunning();

  // ---- Events

  /**
   * The actor has started, restarted or handled all that it was given. Returns whether it is to
   * {@link #takeWaiting take} the messages that wait, which come before any other.
   */
  public final boolean resume() {
    type.entities.started(this);
    return takesMessages();
  }

  /**
   * A message has gone into the actor's mailbox, from where it goes on if the actor stops first.
   */
  public final void handed(M message) {
    handed = handed == null ? new ArrayDeque<>(2) : handed;
    handed.add(message);
  }

  /** The actor is about to handle or refuse such a message. False if that has gone on already. */
  public final boolean take(M message) {
    if (handed == null) {
      return false;
    }
    boolean found =
        message.equals(handed.peekFirst())
            ? handed.remove(message)
            : handed.removeLastOccurrence(message);
    handed = handed.isEmpty() ? null : handed;
    return found;
  }

  public final Decision decide(boolean idle) {
    return type.passivation.decide(this, idle && waiting == null);
  }

  /** Ends an inspection that was meant for an actor that has gone since. */
  public final void skipInspection() {
    type.passivation.skipInspection();
  }

  /** Gives the oldest of the messages that wait, for the actor to handle. */
  public final List<M> takeWaiting(int most) {
    return givesWay ? List.of() : type.entities.takeWaiting(this, most);
  }

  /** Whether any message waits here, or in the actor's mailbox. */
  public final boolean hasMessages() {
    return waiting != null || handed != null;
  }

  public final boolean hasWaiting() {
    return waiting != null;
  }

  /** Has the messages in the actor's mailbox wait here instead. */
  public final void takeBack() {
    type.entities.takeBack(this);
  }

  public final void wentIdle() {
    type.passivation.wentIdle(this);
  }

  /** The actor has been told to stop, for any cause. */
  public final void stopping() {
    type.passivation.stopping(this);
  }

  /**
   * The actor is undeployed, or was never made.
   *
   * @param failure of its factory or of its {@code start()}
   */
  public final void gone(@Nullable Throwable failure) {
    type.entities.gone(this, failure);
  }

  final boolean takesMessages() {
    return state != State.STARTING && state != State.STOPPING && state != State.GONE;
  }
}
