package io.drl.vertx.impl.trial;

import io.drl.vertx.codecs.NodeSet;
import io.drl.vertx.codecs.TrialMessage;
import java.util.HashMap;
import java.util.Map;

/** What a trial can expect of each node. Owned by the thread of the trials. */
public final class TrialPeers {
  /** What a node can do for a trial. */
  enum Kind {
    /** This node, or one of wire format 3. */
    PARTICIPANT,
    /** It gives snapshots, but takes no marks and leaves out no weak holds: wire format 2. */
    SNAPSHOTS_ONLY,
    /**
     * Its actors keep whatever they refer to: it is lost and not purged yet, or has wire format 1.
     */
    KEEPER,
    UNREACHABLE
  }

  private final long self;
  private final Map<Long, Integer> formats = new HashMap<>();
  private NodeSet reachable = NodeSet.EMPTY;
  private NodeSet fenced = NodeSet.EMPTY;

  TrialPeers(long self) {
    this.self = self;
  }

  public void joined(long node, int format) {
    formats.put(node, format);
  }

  /** Sets the members that frames now reach in both directions. */
  public void reachable(NodeSet peers) {
    reachable = peers;
  }

  /** Sets every node that is lost so far. */
  public void fenced(NodeSet lost) {
    fenced = lost;
    formats.keySet().removeIf(lost::contains);
  }

  Kind kindOf(long node) {
    int format = formats.getOrDefault(node, 0);
    if (node == self) {
      return Kind.PARTICIPANT;
    } else if (format == 1 || fenced.contains(node)) {
      return Kind.KEEPER;
    } else if (format == 0 || !reachable.contains(node)) {
      return Kind.UNREACHABLE;
    }
    return format < TrialMessage.FIRST_FORMAT ? Kind.SNAPSHOTS_ONLY : Kind.PARTICIPANT;
  }
}
