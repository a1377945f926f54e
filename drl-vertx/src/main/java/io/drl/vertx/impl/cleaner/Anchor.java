package io.drl.vertx.impl.cleaner;

import io.drl.vertx.impl.protocol.OwnedRefob;
import java.util.function.Function;

/**
 * What handles of one refob point to, so that the JVM tells of them all through one phantom
 * reference. Only handles that are not released keep it reachable.
 *
 * <p>A new one has no effect until it is tracked, which must come after its handle points to it. An
 * error in between, such as a full heap, would otherwise have the JVM find a kept handle's anchor.
 */
public sealed class Anchor {
  /** Made with this, since a collector that marks old objects takes younger ones as live. */
  final AnchorPhantom phantom;

  Anchor(Function<Anchor, AnchorPhantom> phantom) {
    this.phantom = phantom.apply(this);
  }

  private Anchor(AnchorPhantom phantom) {
    this.phantom = phantom;
  }

  /** Has its loss release the refob that it was made for, unless that is so already. */
  public void track(OwnedRefob refob) {
    if (phantom.refob() == null) {
      phantom.attach(refob);
    }
  }

  /** One of the handles is released. */
  public void leave() {
    phantom.leave();
  }

  /** Keeps an anchor and one of the {@link InternedWitnesses}, and no phantom refers to it. */
  @SuppressWarnings("UnusedVariable") // they are only kept
  static final class Witnessed extends Anchor {
    private final Anchor anchor;
    private final String witness;

    Witnessed(Anchor anchor, String witness) {
      super(anchor.phantom);
      this.anchor = anchor;
      this.witness = witness;
    }
  }
}
