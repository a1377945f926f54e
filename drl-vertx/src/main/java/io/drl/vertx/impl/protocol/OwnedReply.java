package io.drl.vertx.impl.protocol;

import io.drl.vertx.codecs.Refob;
import org.jspecify.annotations.Nullable;

/** The refob of a reply reference, with what waits for its owner to be done with it. */
public final class OwnedReply extends OwnedRefob {
  private @Nullable Runnable waiting;

  OwnedReply(Refob refob) {
    super(refob);
  }

  /** Runs the action at {@link #done}, which a release of any kind calls. */
  public void whenDone(Runnable action) {
    Runnable earlier = waiting;
    waiting =
        earlier == null
            ? action
            : () -> {
              earlier.run();
              action.run();
            };
  }

  /** The owner has released the refob, or passed it on. */
  public void done() {
    Runnable action = waiting;
    if (action != null) {
      waiting = null;
      action.run();
    }
  }
}
