package io.drl.vertx.impl.actor;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Refob;
import io.drl.vertx.impl.payload.Signal;
import io.drl.vertx.impl.protocol.Copy;

/**
 * A copy that no handle stands for, and that the JVM therefore need not watch. Guarded by the
 * outside lock.
 */
final class HeldCopy extends Copy {
  private final long ask;

  private HeldCopy(Address target, long ask) {
    super(target);
    this.ask = ask;
  }

  /** Gives outside code a refob that has reached no actor. */
  static HeldCopy of(OutsideOwner owner, Refob refob) {
    HeldCopy copy = new HeldCopy(refob.target(), refob.ask());
    copy.activate(owner, refob);
    return copy;
  }

  @Override
  public long askId() {
    return ask;
  }

  /** Answers if it is a reply refob whose asker can read that, and is then released. */
  void answer(Node node, Signal answer) {
    if (ask != 0 && refob() != null && Undelivered.canRead(node, target, answer)) {
      send(
          target.node() == node.id ? answer : RefTransfer.encode(node, target, answer, null), null);
    }
    releaseNow();
  }
}
