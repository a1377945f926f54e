package io.drl.vertx.impl.protocol;

import io.drl.vertx.codecs.Snapshot;

/** Takes snapshots of facts that a test drives by hand, with no {@link Party} to say when. */
public final class BareFacts {
  private BareFacts() {}

  public static Snapshot snapshot(KnowledgeSet facts) {
    return facts.snapshot();
  }
}
