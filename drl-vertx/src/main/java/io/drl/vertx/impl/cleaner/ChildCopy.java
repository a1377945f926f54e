package io.drl.vertx.impl.cleaner;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.impl.protocol.Copy;
import io.drl.vertx.impl.protocol.OwnedRefob;
import java.util.List;

/**
 * Stands in for a spawner's handle to its child, so that the refob can stay deferred while the JVM
 * decides whether that handle is forgotten. Owned by the spawner's loop.
 */
public final class ChildCopy extends Copy {
  private final CopyOwner spawner;

  @SuppressWarnings("NullAway.Init") // made with the anchor
  private Phantom phantom;

  public ChildCopy(CopyOwner spawner, Address child) {
    super(child);
    this.spawner = spawner;
  }

  /** Makes the anchor for the handle, which must point to it before {@link #replace}. */
  public Anchor newAnchor() {
    return new Anchor(anchor -> phantom = new Phantom(anchor));
  }

  /** Takes the place of the deferred handle, and has the loss of its anchor release the refob. */
  public void replace(Copy handle) {
    handle.moveTo(this);
    spawner.cleaner().paced.tracked(1);
  }

  void addIfFound(List<AnchorPhantom> found) {
    phantom.addFound(found);
  }

  @Override
  protected void onListed(OwnedRefob refob) {
    spawner.cleaner().paced.tracked(-1);
    phantom.attach(refob);
  }

  @Override
  protected void onDetaching() {
    if (isDeferred()) {
      spawner.cleaner().paced.tracked(-1);
    }
  }

  /** An ordinary phantom once the refob is listed. */
  private final class Phantom extends AnchorPhantom {
    Phantom(Anchor anchor) {
      super(anchor, spawner.cleaner().cleared, spawner);
    }

    @Override
    void forgotten() {
      if (isDeferred()) {
        spawner.cleaner().paced.forgot(1);
        releaseNow();
      } else {
        super.forgotten();
      }
    }
  }
}
