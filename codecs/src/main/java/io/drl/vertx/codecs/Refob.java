package io.drl.vertx.codecs;

/**
 * A reference object: the right of one owner to message one target. Its token, the pair of {@code
 * creator} and {@code serial}, identifies it across the cluster.
 *
 * @param creator the incarnation of the node that made the token
 * @param serial unique among that node's tokens, or 0 for a refob without a token
 * @param owner the only party that may use the refob
 * @param target where its messages go
 * @param ask the target's ask that a message along this refob answers, or 0
 */
public record Refob(long creator, long serial, Address owner, Address target, long ask) {

  /**
   * A refob that needs no bookkeeping, because it keeps nothing alive: its target is a root, or it
   * answers an ask that has been answered.
   */
  public static Refob untracked(Address owner, Address target, long ask) {
    return new Refob(0, 0, owner, target, ask);
  }

  /** Whether the refob has a token, and so is counted, listed and released. */
  public boolean isTracked() {
    return serial != 0;
  }

  /** Whether a message along this refob is the answer to an ask. */
  public boolean isReply() {
    return ask != 0;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Refob that
        && serial == that.serial
        && creator == that.creator
        && ask == that.ask
        && owner.equals(that.owner)
        && target.equals(that.target);
  }

  @Override
  public int hashCode() {
    return Long.hashCode(serial) * 31 + Long.hashCode(creator);
  }

  @Override
  public String toString() {
    return Long.toHexString(creator) + "#" + serial + ":" + owner + ">" + target;
  }
}
