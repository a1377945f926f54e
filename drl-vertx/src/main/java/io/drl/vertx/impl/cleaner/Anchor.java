package io.drl.vertx.impl.cleaner;

import java.util.function.Function;

/**
 * What handles of one refob point to, so that the JVM tells of them all through one phantom
 * reference. Only handles that are not released keep it reachable.
 */
public final class Anchor {
  /** Made with this, since a collector that marks old objects takes younger ones as live. */
  private final AnchorPhantom phantom;

  Anchor(Function<Anchor, AnchorPhantom> phantom) {
    this.phantom = phantom.apply(this);
  }

  /** One of the handles is released. */
  public void leave() {
    phantom.leave();
  }
}
