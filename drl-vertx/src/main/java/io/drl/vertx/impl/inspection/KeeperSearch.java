package io.drl.vertx.impl.inspection;

import io.drl.vertx.KeepAlive;
import io.drl.vertx.Keeper;
import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Refob;
import io.drl.vertx.codecs.Snapshot.Inbound;
import io.drl.vertx.codecs.Snapshot.Outbound;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Walks from an actor to its owners, breadth first, until it meets a keeper. Owned by one thread,
 * which it blocks.
 *
 * <p>The actors run on meanwhile. So a link counts only if its owner confirms it, and what looks
 * like something in transit is the answer only when nothing lasting is found. A weak hold keeps
 * nothing, so the search goes past it.
 */
public final class KeeperSearch {
  private static final int MOST_ACTORS = 2_000_000;
  private static final int STEPS_AT_EACH_END = 25;
  private static final String MAY_BE_FORGOTTEN =
      " A reference on this path may merely be forgotten, and then goes at a coming JVM collection.";

  /** An owner with more refobs than this has them indexed. */
  private static final int FEW = 32;

  /** An actor on the way, and the one that it refers to. */
  private record Trail(Address address, String type, String node, @Nullable Trail next) {
    Trail(OwnerView actor, @Nullable Trail next) {
      this(actor.address(), actor.type(), actor.node(), next);
    }
  }

  /** A refob that somebody says exists, and how many messages its target has had along it. */
  private record Claim(Refob refob, long received, Target target) {}

  private record Finding(KeepReason cause, Trail trail) {}

  /** An actor whose owners are being checked. */
  private static final class Target {
    private final Trail trail;
    private final List<Inbound> inbound;
    private @Nullable Set<Refob> known;

    Target(Trail trail, List<Inbound> inbound) {
      this.trail = trail;
      this.inbound = inbound;
    }

    /** Whether this is the first mention of a refob, by the target or by an owner. */
    boolean learns(Refob refob) {
      if (known == null) {
        known = new HashSet<>();
        for (Inbound each : inbound) {
          known.add(each.refob());
        }
      }
      return known.add(refob);
    }
  }

  private final OwnerViewCache views;
  private final LongToIntFunction formats;
  private final Set<Address> seen = new HashSet<>();
  private final ArrayDeque<Claim> claims = new ArrayDeque<>();
  private final IdentityHashMap<OwnerView, Map<Refob, Outbound>> indexes = new IdentityHashMap<>();
  private @Nullable Finding fallback;

  /** The first weak hold on the way, and a node on it that is too old to give that up. */
  private @Nullable Finding weakHold;

  private @Nullable String releasedNode;

  /**
   * The names of the nodes whose lingered keys are on the way, and whether another kind of weak
   * hold is.
   */
  private final Map<Long, String> keyNodes = new HashMap<>();

  private boolean weakPins;

  private KeeperSearch(OwnerViewCache views, LongToIntFunction formats) {
    this.views = views;
    this.formats = formats;
  }

  /** Takes the wire format of each node. */
  public static KeepAlive explain(OwnerViewCache views, LongToIntFunction formats, Address actor) {
    Finding finding = new KeeperSearch(views, formats).search(actor);
    return report(finding.cause, finding.trail);
  }

  private Finding search(Address actor) {
    OwnerView first = view(actor);
    Trail start = new Trail(first, null);
    if (first.cause() != null) {
      return new Finding(first.cause(), start);
    }
    enter(first, start);
    for (Claim claim; (claim = claims.poll()) != null; ) {
      if (seen.size() > MOST_ACTORS || views.isOutOfTime()) {
        String detail =
            "The search ended after %d actors. Ask about this one to go on.".formatted(seen.size());
        return new Finding(new KeepReason(Keeper.UNKNOWN, detail), claim.target.trail);
      }
      Finding finding = check(claim);
      if (finding != null) {
        return finding;
      }
    }
    // Release 0.2.0 gives up its keys only where they are the only weak holds.
    if (weakPins || keyNodes.size() > 1) {
      keyNodes.forEach(
          (node, name) -> releasedNode = formats.applyAsInt(node) == 2 ? name : releasedNode);
    }
    if (weakHold != null && releasedNode != null) {
      String detail =
          "%s Node %s runs a release before 0.3.0, so it stays: keys, tickers and watches are not given up together with that node's."
              .formatted(weakHold.cause.detail(), releasedNode);
      return new Finding(new KeepReason(weakHold.cause.keeper(), detail), weakHold.trail);
    } else if (fallback != null) {
      return fallback;
    }
    String detail =
        weakHold == null
            ? "Nothing keeps it: it is about to be collected."
            : "Only tickers, watches or keys that have lingered can reach it, and they keep nothing: it is about to be collected.";
    return new Finding(new KeepReason(Keeper.NOTHING, detail), start);
  }

  private void passWeakHold(KeepReason hold, Trail trail) {
    weakHold = weakHold == null ? new Finding(hold, trail) : weakHold;
  }

  private void enter(OwnerView actor, Trail trail) {
    seen.add(actor.address());
    if (formats.applyAsInt(actor.address().node()) == 1) {
      releasedNode = actor.node();
    }
    Target target = new Target(trail, actor.inbound());
    for (Inbound each : actor.inbound()) {
      if (!each.released()) {
        add(new Claim(each.refob(), each.received(), target));
      }
    }
    if (!actor.whole()) {
      fallBackOn(Keeper.UNKNOWN, "It has more references than one look can follow.", trail);
    }
  }

  /** A root that confirms its claim ends the search, so it goes first. */
  private void add(Claim claim) {
    if (claim.refob.owner().isRoot()) {
      claims.addFirst(claim);
    } else {
      claims.addLast(claim);
    }
  }

  private @Nullable Finding check(Claim claim) {
    Address address = claim.refob.owner();
    Trail target = claim.target.trail;
    boolean weakPin = !claim.refob.isTracked();
    if (weakPin && address.equals(target.address)) {
      weakPins = true;
      passWeakHold(
          new KeepReason(Keeper.TIMER, "It has a ticker, or watches an actor on another node."),
          target);
      return null;
    }
    OwnerView owner =
        address.isRoot() && !weakPin ? views.focused(address, target.address) : view(address);
    KeepReason cause = owner.cause();
    if (cause != null && (owner.is(Keeper.UNREACHABLE_NODE) || owner.is(Keeper.UNKNOWN))) {
      fallBackOn(cause.keeper(), cause.detail(), new Trail(owner, target));
      return null;
    }
    Outbound held = weakPin ? new Outbound(claim.refob, 0, List.of()) : find(owner, claim.refob);
    if (held == null && !owner.whole()) {
      held = find(views.focused(address, target.address), claim.refob);
    }
    if (held == null) {
      fallBackOn(
          Keeper.MESSAGE, "A reference to it, or the release of one, is on the way.", target);
      return null;
    }
    if (weakPin && owner.is(Keeper.STOPPED)) {
      fallBackOn(Keeper.MESSAGE, "The notice of a watch is on the way to it.", target);
    } else if (cause != null && owner.is(Keeper.STOPPING)) {
      fallBackOn(Keeper.STOPPING, cause.detail(), new Trail(owner, target));
    } else if (cause != null && owner.isLingeredKey()) {
      passWeakHold(cause, target);

      keyNodes.put(address.node(), owner.node());
    } else if (cause != null) {
      return new Finding(cause, owner.isActor() ? new Trail(owner, target) : target);
    } else if (!seen.contains(address)) {
      enter(owner, new Trail(owner, target));
    }
    if (held.sent() > claim.received) {
      fallBackOn(
          Keeper.MESSAGE,
          "A message to it from %s at %s is on the way.".formatted(owner.type(), address),
          target);
    }
    // The target has yet to hear of the references that this owner passed on.
    for (Refob passedOn : held.createdUsing()) {
      if (claim.target.learns(passedOn)) {
        add(new Claim(passedOn, 0, claim.target));
      }
    }
    return null;
  }

  private OwnerView view(Address owner) {
    return views.get(
        owner,
        () -> {
          List<Address> next =
              claims.stream()
                  .limit(OwnerViewCache.AHEAD)
                  .map(claim -> claim.refob.owner())
                  .toList();
          return new Query(owner, null, Integer.MAX_VALUE, next, true);
        });
  }

  private @Nullable Outbound find(OwnerView owner, Refob refob) {
    if (owner.outbound().size() > FEW) {
      return indexes.computeIfAbsent(owner, KeeperSearch::index).get(refob);
    }
    for (Outbound each : owner.outbound()) {
      if (each.refob().equals(refob)) {
        return each;
      }
    }
    return null;
  }

  private static Map<Refob, Outbound> index(OwnerView owner) {
    Map<Refob, Outbound> index = new HashMap<>();
    owner.outbound().forEach(each -> index.put(each.refob(), each));
    return index;
  }

  /** Keeps the nearest of the answers that last longest. */
  private void fallBackOn(Keeper keeper, String detail, Trail trail) {
    if (fallback == null || rank(keeper) > rank(fallback.cause.keeper())) {
      fallback = new Finding(new KeepReason(keeper, detail), trail);
    }
  }

  private static int rank(Keeper keeper) {
    return switch (keeper) {
      case UNREACHABLE_NODE -> 3;
      case UNKNOWN -> 2;
      case STOPPING -> 1;
      default -> 0;
    };
  }

  private static KeepAlive report(KeepReason cause, Trail first) {
    List<Trail> steps = new ArrayList<>();
    for (Trail step = first; step != null; step = step.next) {
      steps.add(step);
    }
    boolean restsOnAReference = cause.keeper() == Keeper.OUTSIDE_REFERENCE || steps.size() > 1;
    int omitted = Math.max(0, steps.size() - 2 * STEPS_AT_EACH_END);
    if (omitted > 0) {
      steps.subList(STEPS_AT_EACH_END, STEPS_AT_EACH_END + omitted).clear();
    }
    JsonArray path = new JsonArray();
    steps.forEach(step -> path.add(OwnerView.identity(step.address, step.type, step.node)));
    JsonObject json =
        new JsonObject()
            .put("keeper", cause.keeper().name())
            .put("detail", restsOnAReference ? cause.detail() + MAY_BE_FORGOTTEN : cause.detail())
            .put("path", path)
            .put("omitted", omitted);
    return new KeepAlive(cause.origin() == null ? json : json.put("origin", cause.origin()));
  }
}
