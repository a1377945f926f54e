package io.drl.vertx.impl.detection;

import io.drl.vertx.codecs.Gossip.Fact;
import java.util.List;

/**
 * What happened to one node's summary.
 *
 * @param removed facts whose keys are gone
 * @param added facts that are new, or replace one with the same key
 */
record Diff(long origin, List<Fact> removed, List<Fact> added) {}
