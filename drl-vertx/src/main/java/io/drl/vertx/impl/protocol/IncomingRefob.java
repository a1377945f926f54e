package io.drl.vertx.impl.protocol;

import io.drl.vertx.codecs.Envelope.Release;
import io.drl.vertx.codecs.Refob;
import org.jspecify.annotations.Nullable;

/** A target's facts about one refob: Created, Released and RecvCount. Part of its knowledge set. */
final class IncomingRefob extends Keyed {
  /** The refob, or the {@link #parked} Release, which names it. One field saves 8 bytes. */
  private Object refobOrParked;

  long received;
  boolean created;
  boolean released;

  /** The refob's creator is lost, but its owner has vouched for it. */
  boolean adopted;

  /** Whether it is on the path from a keeper to a weak hold: see {@link MarkedRefobs}. */
  boolean marked;

  IncomingRefob(Refob refob) {
    super(refob.creator(), refob.serial());
    refobOrParked = refob;
  }

  Refob refob() {
    return refobOrParked instanceof Release release ? release.refob() : (Refob) refobOrParked;
  }

  /** A Release that overtook messages along the refob and waits for them. */
  @Nullable Release parked() {
    return refobOrParked instanceof Release release ? release : null;
  }

  void park(Release release) {
    refobOrParked = release;
  }

  void unpark() {
    refobOrParked = refob();
  }
}
