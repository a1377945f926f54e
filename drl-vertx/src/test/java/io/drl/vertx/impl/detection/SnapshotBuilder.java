package io.drl.vertx.impl.detection;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.NodeSet;
import io.drl.vertx.codecs.Refob;
import io.drl.vertx.codecs.Snapshot;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToLongFunction;

/** Builds the snapshots of a graph in which every message has arrived. */
final class SnapshotBuilder {
  static final Address ROOT = new Address(1, 1);

  /** One actor's facts, open to change. */
  static final class Actor {
    final Address address;
    final List<Snapshot.Inbound> inbound = new ArrayList<>(1);
    final List<Snapshot.Outbound> outbound = new ArrayList<>(1);
    NodeSet exiled = NodeSet.EMPTY;

    private Actor(Address address) {
      this.address = address;
    }

    Snapshot snapshot() {
      return new Snapshot(address, 0, List.copyOf(inbound), List.copyOf(outbound), exiled);
    }

    void setSent(Refob refob, long sent) {
      outbound.replaceAll(
          facts ->
              facts.refob().equals(refob) ? new Snapshot.Outbound(refob, sent, List.of()) : facts);
    }

    void setReceived(Refob refob, long received) {
      inbound.replaceAll(
          facts ->
              facts.refob().equals(refob)
                  ? new Snapshot.Inbound(refob, true, false, received)
                  : facts);
    }

    void forget(Refob refob) {
      inbound.removeIf(facts -> facts.refob().equals(refob));
      outbound.removeIf(facts -> facts.refob().equals(refob));
    }
  }

  private long serial;

  Actor actor(long node) {
    return new Actor(new Address(node, serial += 2));
  }

  Refob refob(Address owner, Address target) {
    return new Refob(owner.node(), serial += 2, owner, target, 0);
  }

  /** Gives the target an owner that has no snapshot. */
  Refob hold(Address owner, Actor target) {
    Refob refob = refob(owner, target.address);
    target.inbound.add(new Snapshot.Inbound(refob, true, false, 0));
    return refob;
  }

  Refob link(Actor owner, Actor target) {
    Refob refob = hold(owner.address, target);
    owner.outbound.add(new Snapshot.Outbound(refob, 0, List.of()));
    return refob;
  }

  /** Actors of which each owns the next. */
  List<Actor> chain(int length, IntToLongFunction nodeAt) {
    List<Actor> chain = new ArrayList<>(length);
    for (int i = 0; i < length; i++) {
      chain.add(actor(nodeAt.applyAsLong(i)));
      if (i > 0) {
        link(chain.get(i - 1), chain.get(i));
      }
    }
    return chain;
  }

  List<Actor> ring(int length, IntToLongFunction nodeAt) {
    List<Actor> ring = chain(length, nodeAt);
    link(ring.get(length - 1), ring.get(0));
    return ring;
  }
}
