package io.drl.vertx.impl.life;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.impl.protocol.MarkedRefobs;
import io.drl.vertx.impl.protocol.Party;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The tickers of one actor and its watches on other nodes: it lets them wake the actor, holds them
 * back for a trial, and gives them up. Owned by the actor's loop.
 */
public final class WeakPins {
  /**
   * How long a pause holds a tick back. With the time that a decision takes, it is late by at most
   * a second.
   */
  public static final long LONGEST_DELAY_MILLIS = 750;

  /** How long a pause lasts in which no tick could have been delivered. */
  public static final long LONGEST_PAUSE_MILLIS = 5_000;

  /** After a tick was late, none is held back for so long. */
  public static final long REST_MILLIS = 10_000;

  private final Life<?> life;
  private final Party party;
  private final Set<WeakPin> pins = new LinkedHashSet<>(2);
  private int tickers;
  private int withKeeper;

  /** Those whose messages have yet to be delivered. */
  private @Nullable Set<WeakPin> due;

  private boolean deliveryQueued;

  /** Cancels the timer that ends the pause. Null unless ticks are paused. */
  private @Nullable Runnable pause;

  private long extraMillis;

  /** How many trials have confirmed these and are yet to be decided. */
  private int confirmed;

  /** Whether a tick has been held back, and so a rest is to follow. */
  private boolean late;

  private long restsUntil;

  WeakPins(Life<?> life) {
    this.life = life;
    party = life.party;
    restsUntil = life.scheduler().nowMillis();
  }

  /** Returns false, and does nothing, unless the actor is awake and goes on. */
  boolean add(WeakPin pin) {
    if (party.isIdle() || life.cause() != null) {
      return false;
    } else if (pins.isEmpty()) {
      party.setWeaklyPinned(true);
      MarkedRefobs.setDoubted(party.facts, true);
    }
    pins.add(pin);
    count(pin, 1);
    return true;
  }

  /** A second call does nothing. */
  void remove(WeakPin pin) {
    if (!pins.remove(pin)) {
      return;
    }
    count(pin, -1);
    if (due != null) {
      due.remove(pin);
    }
    if (pin.keeper() != null) {
      MarkedRefobs.setDoubted(party.facts, true); // no refob stands for that step of a marked path
    }
    party.setWeaklyPinned(!pins.isEmpty());
    party.factsChanged();
  }

  private void count(WeakPin pin, int change) {
    tickers += pin.isTicker() ? change : 0;
    withKeeper += pin.keeper() == null ? 0 : change;
  }

  /** Ends them all. The caller has the actor settle. */
  public void giveUp() {
    if (hasKeeper()) {
      MarkedRefobs.setDoubted(party.facts, true);
    }
    List<WeakPin> all = List.copyOf(pins);
    pins.clear();
    tickers = 0;
    withKeeper = 0;
    due = null;
    party.setWeaklyPinned(false);
    all.forEach(WeakPin::end);
    endPause();
  }

  public boolean hasTicker() {
    return tickers > 0;
  }

  boolean hasKeeper() {
    return withKeeper > 0;
  }

  /** The actors that keep this one for as long as they can act. */
  public List<Address> keepers() {
    return hasKeeper()
        ? pins.stream().map(WeakPin::keeper).filter(Objects::nonNull).toList()
        : List.of();
  }

  // ---- Waking the actor

  /** Delivers a pin's message, now or when it may. From a task of the loop's. */
  void use(WeakPin pin) {
    if (life.cause() != null || !pins.contains(pin)) {
      return;
    } else if (!mustWait(pin)) {
      if (due != null) {
        due.remove(pin);
      }
      party.receiveThroughWeakPin();
      pin.deliver();
      return;
    }
    due = due == null ? new LinkedHashSet<>(2) : due;
    due.add(pin);
  }

  /** A tick waits for the end of a turn, so that a slow actor can go idle between two. */
  private boolean mustWait(WeakPin pin) {
    if (!pin.isTicker()) {
      return confirmed > 0;
    } else if (!life.isRunning() || (life.isInTurn() && !deliveryQueued)) {
      return true;
    } else if (isAwakeAlone()) {
      pause(0);
    } else if (pause != null && !late && Doubts.markRoot(life, Doubts.lingeredKey(life))) {
      endPause(); // it has got that keeper during the trial
    }
    if (isHeldBack() && !late) {
      late = true;
      if (pause != null) {
        pause.run();
        pause = life.scheduler().after(LONGEST_DELAY_MILLIS + extraMillis, this::endPause);
      }
    }
    return isHeldBack();
  }

  /** If so, the work of its own ticks may be all that keeps it. */
  private boolean isAwakeAlone() {
    return party.facts.isAloneBut(0)
        && !party.isIdle()
        && !hasKeeper()
        && life.instance().lastingPin(null) == null;
  }

  private boolean isHeldBack() {
    return pause != null || confirmed > 0;
  }

  /** Delivers what is due, in a later task. */
  void deliverDue() {
    if (due != null && !deliveryQueued) {
      deliveryQueued = true;
      life.enqueue(
          () -> {
            List<WeakPin> all = due == null ? List.of() : new ArrayList<>(due);
            due = null;
            all.forEach(this::use);
            deliveryQueued = false;
          });
    }
  }

  // ---- Trials

  /** The milliseconds until ticks may be held back. */
  public long pausableIn() {
    if (pause != null || tickers == 0) {
      return 0;
    }
    return late ? REST_MILLIS : Math.max(0, restsUntil - life.scheduler().nowMillis());
  }

  /** Holds ticks back for a bounded time, unless it is too soon for that. Trials share a pause. */
  public boolean pause(long extra) {
    if (pausableIn() > 0) {
      return false;
    } else if (pause == null && tickers > 0) {
      extraMillis = extra;
      pause = life.scheduler().after(LONGEST_PAUSE_MILLIS + extra, this::endPause);
    }
    return true;
  }

  public void endPause() {
    if (pause != null) {
      pause.run();
      pause = null;
      goOn();
    }
  }

  /** Holds all of them back until {@link #resume}, unless it is too soon to hold a tick back. */
  public boolean confirm() {
    boolean paused = pause(0);
    confirmed += paused ? 1 : 0;
    return paused;
  }

  /** Ends one {@link #confirm}. */
  public void resume() {
    confirmed--;
    endPause();
    goOn();
  }

  private void goOn() {
    if (late && !isHeldBack()) {
      late = false;
      restsUntil = life.scheduler().nowMillis() + REST_MILLIS;
    }
    deliverDue();
  }
}
