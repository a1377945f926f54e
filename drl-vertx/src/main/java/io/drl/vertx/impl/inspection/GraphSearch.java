package io.drl.vertx.impl.inspection;

import io.drl.vertx.ActorGraph;
import io.drl.vertx.Keeper;
import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Refob;
import io.drl.vertx.codecs.Snapshot.Inbound;
import io.drl.vertx.codecs.Snapshot.Outbound;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.util.ArrayDeque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Gathers the actors nearest to some first ones, along references in both directions. Owned by one
 * thread, which it blocks.
 */
public final class GraphSearch {
  /** How many refobs are read for each actor that the limit allows, over the whole graph. */
  private static final int REFOBS_PER_ACTOR = 20;

  /** So that a small graph still shows an actor with many copies of one reference in full. */
  private static final int SPARE_REFOBS = 1_000;

  private record Link(Address from, Address to) {}

  private final OwnerViewCache views;
  private final int limit;
  private final Map<Address, OwnerView> actors = new LinkedHashMap<>();
  private final Set<Address> met = new HashSet<>();
  private final ArrayDeque<Address> waiting = new ArrayDeque<>();
  private long refobsLeft;
  private boolean complete = true;

  private GraphSearch(OwnerViewCache views, int limit) {
    this.views = views;
    this.limit = limit;
    refobsLeft = (long) (limit + SPARE_REFOBS) * REFOBS_PER_ACTOR;
  }

  /** A graph of at most {@code limit} owners, which begins with the given ones in their order. */
  public static ActorGraph around(OwnerViewCache views, List<Address> first, int limit) {
    GraphSearch search = new GraphSearch(views, limit);
    first.forEach(search::meet);
    search.spread();
    return search.report();
  }

  private void meet(Address owner) {
    if (met.add(owner)) {
      waiting.add(owner);
    }
  }

  private void spread() {
    while (!waiting.isEmpty() && actors.size() < limit && refobsLeft > 0 && !views.isOutOfTime()) {
      Address address = waiting.remove();
      OwnerView owner = views.get(address, () -> query(address));
      if (owner.is(Keeper.STOPPED)) {
        continue;
      }
      actors.put(address, owner);
      refobsLeft -= owner.inbound().size() + (long) owner.outbound().size();
      // Outside code and names reach unrelated actors, so the graph does not grow through them.
      if (owner.isActor() || actors.size() == 1) {
        complete &= owner.whole();
        meetNeighbours(owner);
      }
    }
    complete &= waiting.isEmpty();
  }

  private Query query(Address owner) {
    List<Address> next = waiting.stream().limit(OwnerViewCache.AHEAD).toList();
    return new Query(owner, null, limit + SPARE_REFOBS, next, false);
  }

  private void meetNeighbours(OwnerView actor) {
    for (Inbound each : actor.inbound()) {
      if (!each.released()) {
        meet(each.refob().owner());
      }
    }
    for (Outbound each : actor.outbound()) {
      meet(each.refob().target());
    }
    for (Outbound each : actor.outbound()) {
      each.createdUsing().forEach(passedOn -> meet(passedOn.owner()));
    }
  }

  /** An owner's own list is exact. Only where that was cut short do its targets speak for it. */
  private Set<Link> links() {
    Set<Link> links = new LinkedHashSet<>();
    for (OwnerView actor : actors.values()) {
      actor.outbound().forEach(each -> link(each.refob(), links));
      for (Inbound each : actor.inbound()) {
        OwnerView owner = actors.get(each.refob().owner());
        if (!each.released()
            && owner != null
            && (!owner.whole() || owner.is(Keeper.UNREACHABLE_NODE))) {
          link(each.refob(), links);
        }
      }
    }
    return links;
  }

  private void link(Refob refob, Set<Link> links) {
    Address from = refob.owner();
    Address to = refob.target();
    if (!from.equals(to) && actors.containsKey(to)) {
      links.add(new Link(from, to));
    }
  }

  private ActorGraph report() {
    JsonArray nodes = new JsonArray();
    for (OwnerView actor : actors.values()) {
      JsonObject node = OwnerView.identity(actor.address(), actor.type(), actor.node());
      KeepReason cause = actor.cause();
      if (cause != null) {
        node.put("keeper", cause.keeper().name()).put("detail", cause.detail());
      }
      nodes.add(node);
    }
    JsonArray edges = new JsonArray();
    for (Link link : links()) {
      edges.add(new JsonObject().put("from", link.from.toString()).put("to", link.to.toString()));
    }
    return new ActorGraph(
        new JsonObject().put("actors", nodes).put("references", edges).put("complete", complete));
  }
}
