package io.drl.vertx.impl.protocol;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Refob;
import java.util.List;

/**
 * The refob through which a key reaches its actor. It is an ordinary refob of an owner that is
 * always awake, and never sends a message. Guarded like that owner's facts.
 */
public final class HeldKey {
  private final KnowledgeSet holder;
  private final OwnedRefob refob;
  private long asks;

  /**
   * A key at one moment, when it had told its actor of every copy.
   *
   * @param sent how many Infos it had sent
   */
  public record Lingered(HeldKey key, long sent, long asks) {
    /** If so, nothing that was concluded from this moment holds. Guarded like the key. */
    public boolean wasAskedSince() {
      return key.asks != asks;
    }
  }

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

  /** Makes a copy for whoever asked for the key. */
  public Refob handOut(Address owner) {
    asks++;
    return holder.create(refob, owner);
  }

  /** The copies that its actor has not been told of. */
  public List<Refob> untoldCopies() {
    return refob.copyCreatedUsing();
  }

  /** Prepares a trial that leaves this key out. */
  public Lingered linger() {
    holder.sendInfo(refob);
    return new Lingered(this, refob.sent, asks);
  }

  public void release() {
    holder.sendRelease(refob);
  }
}
