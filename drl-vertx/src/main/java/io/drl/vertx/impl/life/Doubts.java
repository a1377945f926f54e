package io.drl.vertx.impl.life;

import io.drl.vertx.impl.protocol.HeldKey;
import io.drl.vertx.impl.protocol.KnowledgeSet;
import io.drl.vertx.impl.protocol.MarkedRefobs;
import io.drl.vertx.impl.protocol.Party;
import org.jspecify.annotations.Nullable;

/**
 * Decides what one actor does when it is in doubt: it has a new weak hold, or the marked path from
 * its keeper has broken at it. It marks another keeper that it can see itself, or gives up its weak
 * holds if it is alone with them, or else asks for a trial. Owned by the actor's loop.
 */
public final class Doubts {
  public static final long FIRST_DELAY_MILLIS = 20;
  public static final long LONGEST_DELAY_MILLIS = 3_200;

  private final Life<?> life;

  // The marks on a keeper: it is in doubt when it goes idle, or when it has no lasting pin left.
  private boolean awake;
  private @Nullable Object lastingPin;

  /** Doubles while trials follow each other closely, as for a keeper that often goes idle. */
  private int delay;

  private long triedAt;

  Doubts(Life<?> life) {
    this.life = life;
  }

  /** Has an actor look for its keeper again. */
  public static void raise(Life<?> life) {
    MarkedRefobs.setDoubted(life.party.facts, true);
    life.party.settle();
  }

  /** An actor's key, if that is a weak hold. */
  public static HeldKey.@Nullable Lingered lingeredKey(Life<?> life) {
    return life.holdContext().withKey(life.party.address(), HeldKey::lingered);
  }

  /**
   * Marks a keeper that an actor has directly, other than that key, and returns whether it has one.
   */
  public static boolean markKeeper(Life<?> life, HeldKey.@Nullable Lingered key) {
    if (markRoot(life, key)) {
      return true;
    }
    Object pin = life.party.isIdle() ? null : life.instance().lastingPin(null);
    if (pin != null) {
      life.doubts().lastingPin = pin;
    }
    return pin != null;
  }

  static boolean markRoot(Life<?> life, HeldKey.@Nullable Lingered key) {
    return MarkedRefobs.markOneOfARoot(life.party.facts, key == null ? null : key.refob());
  }

  /** Marks an actor that keeps others by being awake. */
  public static void markAwake(Life<?> life) {
    life.doubts().awake = true;
    life.party.settle();
  }

  /** The actor has settled. It may give up its weak holds here. */
  static void review(Life<?> life, @Nullable Doubts doubts, @Nullable WeakPins pins) {
    Party party = life.party;
    KnowledgeSet facts = party.facts;
    boolean alone = pins == null || !pins.hasKeeper();
    if (pins != null && alone && party.isIdle() && facts.isSimpleGarbage()) {
      pins.giveUp();
      return;
    } else if (doubts != null && doubts.keeperHasLetGo()) {

      MarkedRefobs.setDoubted(facts, true);
    }
    if (MarkedRefobs.isDoubted(facts) && (party.address().isRoot() || resolve(life, pins, alone))) {
      MarkedRefobs.setDoubted(facts, false);
    }
  }

  /** Takes the marks off a keeper that has let go, and returns whether it has. */
  private boolean keeperHasLetGo() {
    boolean letGo = awake && life.party.isIdle();
    awake &= !letGo;
    if (lastingPin != null) {
      lastingPin = life.party.isIdle() ? null : life.instance().lastingPin(lastingPin);
      letGo |= lastingPin == null;
    }
    return letGo;
  }

  /** Returns false if that must wait until the actor settles again. */
  private static boolean resolve(Life<?> life, @Nullable WeakPins pins, boolean mayBeAlone) {
    Party party = life.party;
    if (party.isIdle() && !party.isWeaklyPinned() && party.facts.isSimpleGarbage()) {
      return true;
    }
    HeldKey.Lingered key = lingeredKey(life);
    int ofKey = key == null ? 0 : 1;
    if (markKeeper(life, key)) {
      return true;
    } else if (key != null && !MarkedRefobs.knowsCopiesOf(party.facts, key)) {
      return false;
    } else if (mayBeAlone && party.facts.isAloneBut(ofKey)) {
      if (key != null && party.isIdle() && party.facts.isSimpleGarbageBut(ofKey)) {
        giveUpAlone(life, key, pins);
        return true;
      } else if (key == null || pins == null || !pins.hasTicker()) {
        return false;
      }
    }
    life.doubts().suspect();
    return true;
  }

  /** If the key has just been asked for, it puts the actor in doubt when it lingers again. */
  private static void giveUpAlone(Life<?> life, HeldKey.Lingered key, @Nullable WeakPins pins) {
    HeldKey released =
        life.holdContext()
            .withKey(
                life.party.address(),
                held -> {
                  if (!key.equals(held.lingered())) {
                    return null;
                  }
                  held.release();
                  return held;
                });
    if (released != null && pins != null) {
      pins.giveUp();
    }
  }

  private void suspect() {
    long now = life.scheduler().nowMillis();
    boolean soon = delay > 0 && now - triedAt < 2 * LONGEST_DELAY_MILLIS;
    delay = (int) (soon ? Math.min(2L * delay, LONGEST_DELAY_MILLIS) : FIRST_DELAY_MILLIS);
    triedAt = now;
    life.holdContext().suspect(life.party.address(), delay);
  }
}
