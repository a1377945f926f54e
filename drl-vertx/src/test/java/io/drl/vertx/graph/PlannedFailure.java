package io.drl.vertx.graph;

import io.vertx.core.VertxException;

/** The only exception that a run may see, apart from those of asks that get no answer. */
final class PlannedFailure extends VertxException {
  private static final long serialVersionUID = 1L;

  PlannedFailure() {
    super("Planned by the test", true);
  }
}
