package io.drl.vertx.impl.protocol;

import io.drl.vertx.codecs.Refob;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Simple garbage for a set: idle actors of one loop that only each other can message, with no such
 * message on the way. One step of that loop reads all their facts, so it needs no snapshots, and
 * their refobs can stay deferred. One search, on that loop.
 */
public final class LocalGarbage {
  private final Loop loop;
  private final Predicate<Party> included;
  private final List<Party> members = new ArrayList<>();
  private final List<Party> garbage = new ArrayList<>();
  private long work;
  private double shareOfGarbage;
  private boolean cutShort;

  private LocalGarbage(Loop loop, Predicate<Party> included) {
    this.loop = loop;
    this.included = included;
  }

  /**
   * Searches among some actors and those that they reach, and condemns what it finds.
   *
   * @param included whether an actor is worth reading. Any other keeps all that it reaches.
   * @param mostWork it begins with no further actor once it has read so many actors and refobs
   */
  public static LocalGarbage search(
      Loop loop, List<? extends Party> suspects, Predicate<Party> included, long mostWork) {
    LocalGarbage search = new LocalGarbage(loop, included);
    try {
      search.spareKept(search.countRefobs(suspects, mostWork));
    } finally {
      // Also after an error, or the next search would count some refobs twice.
      for (int i = 0; i < search.members.size(); i++) {
        search.members.get(i).refobsFromMembers = Party.NO_MEMBER;
      }
    }
    search.garbage.forEach(Party::condemn);
    return search;
  }

  /** The actors that can never get another message. */
  public List<Party> found() {
    return garbage;
  }

  /** Whether its work may have been used up before it had read them all. */
  public boolean isCutShort() {
    return cutShort;
  }

  /** How much of what it has read turned out to be garbage, from 0 to 1. */
  public double shareOfGarbage() {
    return shareOfGarbage;
  }

  /** Counts at each member the refobs that members have to it. Returns how many it has read. */
  private int countRefobs(List<? extends Party> suspects, long mostWork) {
    Consumer<Party> count =
        target -> {
          if (admit(target)) {
            target.refobsFromMembers++;
          }
        };
    int read = 0;
    // Half of the work is for finishing the set that the last suspect belongs to.
    for (int i = 0; i < suspects.size() && work < mostWork / 2; i++) {
      admit(suspects.get(i));
      for (; read < members.size() && work < mostWork; read++) {
        forEachTarget(members.get(read), count);
      }
    }
    cutShort = work >= mostWork / 2;
    return read;
  }

  /** Makes an actor a member if it may be one, and says whether it is. */
  private boolean admit(Party actor) {
    if (actor.refobsFromMembers == Party.NO_MEMBER && actor.isDormant() && included.test(actor)) {
      members.add(actor);
      actor.refobsFromMembers = 0;
    }
    return actor.refobsFromMembers != Party.NO_MEMBER;
  }

  /**
   * Leaves out each member that has a refob or a message from elsewhere, and all that it reaches.
   */
  private void spareKept(int read) {
    ArrayDeque<Party> kept = new ArrayDeque<>();
    Consumer<Party> spare =
        actor -> {
          if (actor.refobsFromMembers != Party.NO_MEMBER) {
            actor.refobsFromMembers = Party.NO_MEMBER;
            kept.push(actor);
          }
        };
    // The refobs of those that were not read were not counted, so their targets are kept anyway.
    for (int i = read; i < members.size(); i++) {
      members.get(i).refobsFromMembers = Party.NO_MEMBER;
    }
    long before = work;
    for (int i = 0; i < read; i++) {
      Party member = members.get(i);
      if (member.refobsFromMembers != member.facts.waysToReach()) {
        spare.accept(member);
      }
      while (!kept.isEmpty()) {
        forEachTarget(kept.pop(), spare);
      }
    }
    // The work since then was that of reading the kept ones again.
    shareOfGarbage = before == 0 ? 0 : 1 - (double) (work - before) / before;
    for (int i = 0; i < read; i++) {
      if (members.get(i).refobsFromMembers != Party.NO_MEMBER) {
        garbage.add(members.get(i));
      }
    }
  }

  /**
   * Visits the target of each deferred refob, and of each other one that its target is level with.
   */
  private void forEachTarget(Party owner, Consumer<Party> action) {
    work++;
    for (Copy each = owner.newestDeferred; each != null; each = each.olderDeferred()) {
      visit(each.neighbour(), action);
    }
    KnowledgeSet facts = owner.facts;
    for (OwnedRefob each = facts.ownedAfter(null); each != null; each = facts.ownedAfter(each)) {
      Refob refob = each.refob();
      Party target =
          !refob.target().isRoot() && loop.hosts(refob.target())
              ? loop.actorAt(refob.target())
              : null;
      visit(target != null && target.facts.knowsAllOf(each) ? target : null, action);
    }
  }

  private void visit(@Nullable Party target, Consumer<Party> action) {
    work++;
    if (target != null) {
      action.accept(target);
    }
  }
}
