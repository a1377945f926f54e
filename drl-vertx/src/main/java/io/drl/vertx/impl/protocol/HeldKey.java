package io.drl.vertx.impl.protocol;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Refob;
import org.jspecify.annotations.Nullable;

/**
 * The refob through which a key reaches its actor. It is an ordinary refob of an owner that is
 * always awake, and never sends a message. Once it has lingered it is a weak hold. Guarded like
 * that owner's facts.
 */
public final class HeldKey {
  private final KnowledgeSet holder;
  private final OwnedRefob refob;
  private long uses = 1;
  private boolean lingered;

  /** How many trials have confirmed it and are yet to be decided. */
  private int confirmed;

  private @Nullable Runnable whenResumed;

  /**
   * A key that has lingered, at one moment.
   *
   * @param sent how many Infos it has sent, which name every copy
   * @param uses grows with each copy, and is never 0
   */
  public record Lingered(Refob refob, long sent, long uses) {}

  public HeldKey(KnowledgeSet holder, OwnedRefob refob) {
    this.holder = holder;
    this.refob = refob;
  }

  public Refob refob() {
    return refob.refob();
  }

  public boolean isReleased() {
    return !refob.isActive();
  }

  /**
   * Whether it can be handed out now. If not, a request waits for its actor's end or {@link
   * #whenResumed}.
   */
  public boolean isAvailable() {
    return !isReleased() && confirmed == 0;
  }

  /** Makes a copy for whoever asked for the key. */
  public Refob handOut(Address owner) {
    assert isAvailable() : refob() + " is handed out while it is held back or released";
    uses++;
    lingered = false;
    return holder.create(refob, owner);
  }

  /** Nobody has asked for it for the {@code keyLinger}. Its actor must now be put in doubt. */
  public void linger() {
    holder.sendInfo(refob);
    lingered = true;
  }

  /** Null unless it is a weak hold. */
  public @Nullable Lingered lingered() {
    return lingered && !isReleased() ? new Lingered(refob(), refob.sent, uses) : null;
  }

  /** Holds requests back for a trial, unless the key has been used since it had this count. */
  public boolean confirm(long usesThen) {
    if (uses == usesThen) {
      confirmed++;
    }
    return uses == usesThen;
  }

  /** Ends one {@link #confirm}. */
  public void resume() {
    Runnable waiting = whenResumed;
    if (--confirmed == 0 && waiting != null) {
      whenResumed = null;
      waiting.run();
    }
  }

  /** Sets what runs, under the guard, when requests are next let through. */
  public void whenResumed(Runnable action) {
    whenResumed = action;
  }

  public void release() {
    holder.sendRelease(refob);
  }
}
