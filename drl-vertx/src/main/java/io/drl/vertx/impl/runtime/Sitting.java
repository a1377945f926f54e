package io.drl.vertx.impl.runtime;

import io.drl.vertx.Keeper;
import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.NodeSet;
import io.drl.vertx.codecs.Snapshot.Inbound;
import io.drl.vertx.codecs.Snapshot.Outbound;
import io.drl.vertx.impl.inspection.Cause;
import io.drl.vertx.impl.inspection.Portrait;
import io.drl.vertx.impl.inspection.Query;
import io.drl.vertx.impl.protocol.Owned;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The taking of one owner's portrait, a slice at a time. It changes no fact and touches no handle.
 * Owned by the owner's loop.
 */
final class Sitting {
  private static final int SLICE = 4 * Loop.SLICE;

  /** An actor with more refobs than this is portrayed only when it is asked for. */
  private static final int SMALL = 64;

  private final Owner owner;
  private final @Nullable Address focus;
  private final int most;
  private final List<Inbound> inbound = new ArrayList<>();
  private final List<Outbound> outbound = new ArrayList<>();
  private @Nullable List<Inbound> entries;
  private int entriesRead;

  /** The owned refobs of the last slice. Reading goes on after the last that is still active. */
  private final List<Owned> lastRead = new ArrayList<>();

  private @Nullable Origin origin;
  private boolean whole = true;
  private boolean finished;

  private Sitting(Owner owner, @Nullable Address focus, int most) {
    this.owner = owner;
    this.focus = focus;
    this.most = most;
  }

  /** Answers a query about an address of this node. For any thread. */
  static Future<List<Portrait>> answer(Node node, Query query) {
    Loop loop = node.loopOf(query.owner());
    Promise<List<Portrait>> done = Promise.promise();
    loop.inbox.add(
        (Runnable)
            () -> {
              Owner owner = loop.find(query.owner());
              if (owner == null) {
                Cause gone = new Cause(Keeper.STOPPED, "It has stopped.");
                done.complete(List.of(Portrait.absent(query.owner(), node.name(), gone)));
              } else {
                new Sitting(owner, query.focus(), query.most()).proceed(query, done);
              }
            });
    return done.future();
  }

  private void proceed(Query query, Promise<List<Portrait>> done) {
    owner.perform(this::readSlice);
    if (finished) {
      done.complete(withOthers(portrait(), query));
    } else {
      owner.loop.enqueue((Runnable) () -> proceed(query, done));
    }
  }

  /** Adds a slice's worth of small actors of the same loop, which saves the search a hop each. */
  private List<Portrait> withOthers(Portrait first, Query query) {
    Loop loop = owner.loop;
    List<Portrait> portraits = new ArrayList<>(List.of(first));
    Set<Address> met = new HashSet<>(List.of(first.address()));
    ArrayDeque<Address> next = new ArrayDeque<>(query.next());
    addOwners(first, query, next);
    for (int cost = 0; cost < SLICE && !next.isEmpty(); cost++) {
      Address address = next.remove();
      if (!address.isRoot()
          && address.node() == loop.node.id
          && loop.node.addresses.loopOf(address) == loop.index
          && met.add(address)
          && loop.find(address) instanceof Cell actor
          && actor.facts.size() <= SMALL) {
        Sitting sitting = new Sitting(actor, null, most);
        while (!sitting.finished) {
          sitting.readSlice();
        }
        Portrait portrait = sitting.portrait();
        portraits.add(portrait);
        addOwners(portrait, query, next);
        cost += actor.facts.size();
      }
    }
    return portraits;
  }

  private static void addOwners(Portrait portrait, Query query, ArrayDeque<Address> next) {
    if (query.climb() && portrait.cause() == null && portrait.inbound().size() <= SMALL) {
      portrait.inbound().forEach(each -> next.add(each.refob().owner()));
    }
  }

  private void readSlice() {
    if (entries == null) {
      entries = focus == null ? owner.facts.inbound() : List.of();
    }
    int end = Math.min(entriesRead + SLICE, entries.size());
    for (; entriesRead < end; entriesRead++) {
      Inbound each = entries.get(entriesRead);
      if (inbound.size() < most) {
        inbound.add(each);
      } else {
        whole = false;
        if (each.refob().owner().isRoot() && !each.released()) {
          inbound.set(entriesRead % most, each); // these explain the most
        }
      }
    }
    if (end == entries.size()) {
      readOwned();
    }
  }

  private void readOwned() {
    Owned each = null;
    for (Owned read : lastRead) {
      each = read.isActive() ? read : each;
    }
    if (each == null && !lastRead.isEmpty()) {
      outbound.clear(); // the place is lost, so start again
    }
    lastRead.clear();
    while (lastRead.size() < SLICE && !finished) {
      each = owner.facts.ownedAfter(each);
      if (each == null || outbound.size() == most) {
        whole &= each == null;
        finished = true;
      } else {
        lastRead.add(each);
        copy(each);
      }
    }
  }

  private void copy(Owned owned) {
    if (focus != null && !focus.equals(owned.refob().target())) {
      return;
    }
    Outbound copy = owned.outbound();
    NodeSet exiled = owner.loop.exiled;
    if (!exiled.isEmpty()) {
      // The purge has written these off at their targets, but their creator still lists them.
      copy =
          new Outbound(
              copy.refob(),
              copy.sent(),
              copy.createdUsing().stream()
                  .filter(refob -> !exiled.contains(refob.owner().node()))
                  .toList());
    }
    outbound.add(copy);
    if (focus != null && owned.attachment instanceof Tripwires.Tripwire wire) {
      origin = wire.origin;
    }
  }

  private Portrait portrait() {
    String type =
        owner instanceof Cell actor
            ? actor.type.hidden ? "names" : actor.type.name
            : "outside code";
    return new Portrait(
        owner.address(),
        type,
        owner.loop.node.name(),
        Causes.of(owner, focus, origin),
        inbound,
        outbound,
        whole);
  }
}
