package io.drl.vertx.impl.inspection;

import io.drl.vertx.Keeper;
import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.NodeSet;
import io.drl.vertx.codecs.Refob;
import io.drl.vertx.codecs.Snapshot.Inbound;
import io.drl.vertx.codecs.Snapshot.Outbound;
import io.drl.vertx.impl.actor.ActorCell;
import io.drl.vertx.impl.actor.ActorLoop;
import io.drl.vertx.impl.actor.Node;
import io.drl.vertx.impl.actor.OutsideOwner;
import io.drl.vertx.impl.actor.RefobOwner;
import io.drl.vertx.impl.cleaner.AnchorPhantom;
import io.drl.vertx.impl.monitoring.CreationTrace;
import io.drl.vertx.impl.protocol.OwnedRefob;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the view of one owner, a slice at a time. It changes no fact and touches no handle. Owned
 * by the owner's loop.
 */
public final class OwnerViewReader {
  private static final int SLICE = 4 * ActorLoop.SLICE;

  /** An actor with more refobs than this is read only when it is asked for. */
  private static final int SMALL = 64;

  private final RefobOwner owner;
  private final @Nullable Address focus;
  private final int most;
  private final List<Inbound> inbound = new ArrayList<>();
  private final List<Outbound> outbound = new ArrayList<>();
  private @Nullable List<Inbound> entries;
  private int entriesRead;

  /** The owned refobs of the last slice. Reading goes on after the last that is still active. */
  private final List<OwnedRefob> lastRead = new ArrayList<>();

  private @Nullable CreationTrace origin;
  private boolean whole = true;
  private boolean finished;

  private OwnerViewReader(RefobOwner owner, @Nullable Address focus, int most) {
    this.owner = owner;
    this.focus = focus;
    this.most = most;
  }

  /** Answers a query about an address of this node. For any thread. */
  public static Future<List<OwnerView>> answer(Node node, Query query) {
    ActorLoop loop = node.loops.of(query.owner());
    Promise<List<OwnerView>> done = Promise.promise();
    loop.submit(
        // Deferred refobs show nowhere.
        () -> loop.listDeferred().onComplete(listed -> begin(loop, query, done)));
    return done.future();
  }

  private static void begin(ActorLoop loop, Query query, Promise<List<OwnerView>> done) {
    RefobOwner owner = loop.find(query.owner());
    if (owner == null) {
      KeepReason gone = new KeepReason(Keeper.STOPPED, "It has stopped.");
      done.complete(List.of(OwnerView.absent(query.owner(), loop.node.name(), gone)));
    } else {
      new OwnerViewReader(owner, query.focus(), query.most()).proceed(query, done);
    }
  }

  private void proceed(Query query, Promise<List<OwnerView>> done) {
    owner.perform(this::readSlice);
    if (finished) {
      done.complete(withOthers(view(), query));
    } else {
      owner.loop.enqueue(() -> proceed(query, done));
    }
  }

  /** Adds a slice's worth of small actors of the same loop, which saves the search a hop each. */
  private List<OwnerView> withOthers(OwnerView first, Query query) {
    ActorLoop loop = owner.loop;
    List<OwnerView> views = new ArrayList<>(List.of(first));
    Set<Address> met = new HashSet<>(List.of(first.address()));
    ArrayDeque<Address> next = new ArrayDeque<>(query.next());
    addOwners(first, query, next);
    for (int cost = 0; cost < SLICE && !next.isEmpty(); cost++) {
      Address address = next.remove();
      if (!address.isRoot()
          && address.node() == loop.node.id
          && loop.node.addresses.loopOf(address) == loop.index
          && met.add(address)
          && loop.find(address) instanceof ActorCell actor
          && actor.facts.size() <= SMALL) {
        OwnerViewReader reader = new OwnerViewReader(actor, null, most);
        while (!reader.finished) {
          reader.readSlice();
        }
        OwnerView view = reader.view();
        views.add(view);
        addOwners(view, query, next);
        cost += actor.facts.size();
      }
    }
    return views;
  }

  private static void addOwners(OwnerView view, Query query, ArrayDeque<Address> next) {
    if (query.climb() && view.cause() == null && view.inbound().size() <= SMALL) {
      view.inbound().forEach(each -> next.add(each.refob().owner()));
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
    OwnedRefob each = null;
    for (OwnedRefob read : lastRead) {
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

  private void copy(OwnedRefob owned) {
    if (focus != null && !focus.equals(owned.refob().target())) {
      return;
    }
    Outbound copy = owned.outbound();
    NodeSet exiled = owner.loop.exiled();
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
    if (focus != null && owned.attachment instanceof AnchorPhantom phantom) {
      origin = phantom.origin();
    }
  }

  /**
   * Shows weak pins as refobs with no token: from each actor that keeps this one, and from itself.
   */
  private void addWeakPins(ActorCell actor) {
    Address self = actor.address();
    Stream.concat(Stream.of(self), actor.life.weakPins().keepers().stream())
        .forEach(
            keeper -> inbound.add(new Inbound(Refob.untracked(keeper, self, 0), true, false, 0)));
  }

  private OwnerView view() {
    if (focus == null && owner instanceof ActorCell actor && actor.isWeaklyPinned()) {
      addWeakPins(actor);
    }
    String type =
        owner instanceof ActorCell actor
            ? actor.type.hidden ? "names" : actor.type.name
            : ((OutsideOwner) owner).keyOf != null ? "keys" : "outside code";
    return new OwnerView(
        owner.address(),
        type,
        owner.loop.node.name(),
        KeepReasons.of(owner, focus, origin),
        inbound,
        outbound,
        whole);
  }
}
