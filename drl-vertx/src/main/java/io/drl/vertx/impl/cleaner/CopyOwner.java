package io.drl.vertx.impl.cleaner;

import io.drl.vertx.impl.protocol.OwnedRefob;

/** An owner of refobs, as the cleaner sees it. */
public interface CopyOwner {
  RefCleaner cleaner();

  /** Whether the code behind it is the user's, which need not release its references. */
  boolean mayForget();

  /** Runs a step with the facts to itself, in order with the caller's earlier steps. Any thread. */
  void perform(Runnable step);

  /** Runs a step that releases so many references, behind all that its loop has now. Any thread. */
  void releaseLater(Runnable step, int references);

  /** Gives up some copies of a refob. Inside a step. */
  void release(OwnedRefob refob, long copies);
}
