package io.drl.vertx.impl.life;

import io.drl.vertx.codecs.Address;
import org.jspecify.annotations.Nullable;

/**
 * The protocol of one call of {@code every()}. A subclass supplies the timer. Owned by the actor's
 * loop, except where a method says otherwise.
 */
public abstract class Ticks implements WeakPin {
  private final Life<?> life;
  private final Instance instance;
  private volatile boolean cancelled;

  /** Whether a tick is among the actor's messages. */
  private volatile boolean waiting;

  /** On the thread of the actor, which is awake. */
  protected Ticks(Life<?> life) {
    this.life = life;
    instance = life.instance();
  }

  /** Has {@link #fire} called once a period. */
  protected abstract void startTimer();

  protected abstract void stopTimer();

  /**
   * Gives this to the awake actor, in turn with its messages and behind the notices that were kept.
   */
  protected abstract void addToMessages();

  public final void begin() {
    if (!cancelled && !instance.isRetired() && life.weakPins().add(this)) {
      startTimer();
    }
  }

  /** A period has passed. */
  protected final void fire() {
    if (!waiting && !cancelled) {
      life.weakPins().use(this);
    }
  }

  /** Takes the tick that waits, and says whether it is still wanted. On the actor's thread. */
  public final boolean claim() {
    waiting = false;
    return !cancelled;
  }

  /** No tick is handled from now on. {@link #finishCancel} must follow. For any thread. */
  protected final void announceCancel() {
    cancelled = true;
  }

  protected final void finishCancel() {
    life.weakPins().remove(this);
    end();
  }

  @Override
  public final boolean isTicker() {
    return true;
  }

  @Override
  public final @Nullable Address keeper() {
    return null;
  }

  @Override
  public final void deliver() {
    waiting = true;
    addToMessages();
  }

  @Override
  public final void end() {
    cancelled = true;
    stopTimer();
  }
}
