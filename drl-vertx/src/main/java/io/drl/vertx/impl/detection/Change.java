package io.drl.vertx.impl.detection;

import io.drl.vertx.codecs.Gossip;
import io.drl.vertx.codecs.Gossip.Exile;
import io.drl.vertx.codecs.Gossip.Fact;
import io.drl.vertx.codecs.Gossip.Outbound;
import io.drl.vertx.codecs.Gossip.Part;
import java.util.ArrayList;
import java.util.List;

/**
 * What turns any version of a summary from {@code base} on into a later one. It covers every key
 * that changed in between, even if it changed back. With a base of 0 it is the whole summary.
 */
record Change(long origin, long base, long version, List<Fact> facts, List<Gossip.Key> dropped) {

  /** How many refobs or keys one message holds. At 80 bytes each, that is under 256 KiB. */
  static final int PART_WEIGHT = 3000;

  /** Joins the parts that {@link #split} made. */
  static Change join(List<Part> parts) {
    List<Fact> facts = new ArrayList<>();
    List<Gossip.Key> dropped = new ArrayList<>();
    for (Part part : parts) {
      facts.addAll(part.facts());
      dropped.addAll(part.dropped());
    }
    Part first = parts.get(0);
    return new Change(first.origin(), first.base(), first.version(), facts, dropped);
  }

  List<Part> split() {
    List<Part> parts = new ArrayList<>();
    int nextFact = 0;
    int nextKey = 0;
    for (boolean last = false; !last; ) {
      int firstFact = nextFact;
      int room = PART_WEIGHT;
      while (nextFact < facts.size()
          && (nextFact == firstFact || weight(facts.get(nextFact)) <= room)) {
        room -= weight(facts.get(nextFact++));
      }
      int firstKey = nextKey;
      nextKey = Math.min(dropped.size(), firstKey + Math.max(room, 0));
      last = nextFact == facts.size() && nextKey == dropped.size();
      parts.add(
          new Part(
              origin,
              base,
              version,
              List.copyOf(facts.subList(firstFact, nextFact)),
              List.copyOf(dropped.subList(firstKey, nextKey)),
              last));
    }
    return parts;
  }

  private static int weight(Fact fact) {
    if (fact instanceof Outbound outbound) {
      return 1 + outbound.facts().createdUsing().size();
    }
    return fact instanceof Exile exile ? 1 + exile.nodes().size() / 8 : 1;
  }
}
