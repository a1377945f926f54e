package io.drl.vertx.impl.protocol;

import io.drl.vertx.codecs.Refob;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The marks on the refobs to one actor. The release of a marked refob puts the actor in
 * <em>doubt</em>: it may have lost its keeper. A mark lasts as long as its refob, so that two
 * trials cannot undo each other's paths. Marks are no facts, and enter no snapshot. Stateless;
 * guarded like the facts.
 */
public final class MarkedRefobs {
  private MarkedRefobs() {}

  public static boolean isDoubted(KnowledgeSet facts) {
    return facts.doubted;
  }

  public static void setDoubted(KnowledgeSet facts, boolean doubted) {
    facts.doubted = doubted;
  }

  /** What {@link #mark} needs for a refob that the actor has yet to hear of. */
  public static long compactions(KnowledgeSet facts) {
    return Integer.toUnsignedLong(facts.compactions);
  }

  /**
   * Marks a refob to the actor. If that may have been released, the actor is in doubt at once.
   *
   * @param compactions from before the refob was seen to exist
   */
  public static void mark(KnowledgeSet facts, Refob refob, long compactions) {
    IncomingRefob entry = facts.incoming.get(refob.creator(), refob.serial());
    if (entry == null && compactions == compactions(facts) && !facts.isPurged(refob)) {
      entry = facts.entry(refob);
    }
    if (entry == null || entry.released) {
      facts.doubted = true;
    } else {
      entry.marked = true;
    }
  }

  /**
   * Marks one refob that a root or outside code has to the actor, and returns whether there is any.
   */
  public static boolean markOneOfARoot(KnowledgeSet facts, @Nullable Refob except) {
    IncomingRefob best = null;
    for (IncomingRefob each : facts.incoming.toList()) {
      if (each.created && each.refob().owner().isRoot() && !each.refob().equals(except)) {
        if (each.marked) {
          return true;
        }
        best = best == null || best.refob().isReply() ? each : best;
      }
    }
    if (best != null) {
      best.marked = true;
    }
    return best != null;
  }

  /** The listed refobs that actors other than roots and this one have to it. */
  public static List<Refob> ofOtherActors(KnowledgeSet facts, boolean onlyMarked) {
    List<Refob> refobs = new ArrayList<>(1);
    for (IncomingRefob each : facts.incoming.toList()) {
      if (each.created
          && (each.marked || !onlyMarked)
          && !each.refob().owner().isRoot()
          && !each.refob().owner().equals(facts.address())) {
        refobs.add(each.refob());
      }
    }
    return refobs;
  }

  /** Whether the actor has had every Info of its key, and so has heard of each copy of that. */
  public static boolean knowsCopiesOf(KnowledgeSet facts, HeldKey.Lingered key) {
    IncomingRefob entry = facts.incoming.get(key.refob().creator(), key.refob().serial());
    return entry != null && entry.received == key.sent();
  }
}
