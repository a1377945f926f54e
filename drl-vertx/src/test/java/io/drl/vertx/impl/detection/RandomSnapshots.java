package io.drl.vertx.impl.detection;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.NodeSet;
import io.drl.vertx.codecs.Refob;
import io.drl.vertx.codecs.Snapshot;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/**
 * A random graph of refobs on nodes 1 to n, of which it gives out snapshots that agree, or stale
 * ones that differ from those in any way.
 */
final class RandomSnapshots {
  private static final long LOST = 99;

  /** A refob and its true count. It is known to the creator of {@code using}, else the target. */
  private record Truth(Refob refob, Refob using, long count) {}

  private final Random random;
  private final List<Address> actors = new ArrayList<>();
  private final List<Truth> refobs = new ArrayList<>();
  private final Address large;

  RandomSnapshots(Random random, int nodes, int size) {
    this.random = random;
    for (int i = 1; i <= size; i++) {
      actors.add(new Address(1 + random.nextInt(nodes), 2L * i));
    }
    large = actor();
    int count = size + random.nextInt(size + 1);
    for (int serial = 1; serial <= count; serial++) {
      Refob using =
          refobs.isEmpty() || random.nextInt(3) > 0
              ? null
              : refobs.get(refobs.size() - 1 - random.nextInt(Math.min(3, refobs.size()))).refob();
      Address target = using == null ? actor() : using.target();
      Address owner =
          switch (random.nextInt(30)) {
            case 0 -> new Address(1 + random.nextInt(nodes), 1);
            case 1, 2 -> new Address(LOST, 2);
            default -> actor();
          };
      refobs.add(new Truth(new Refob(1, serial, owner, target, 0), using, random.nextInt(3)));
    }
  }

  List<Address> actors() {
    return actors;
  }

  Address actor() {
    return actors.get(random.nextInt(actors.size()));
  }

  /** A snapshot in which each fact is wrong with the given probability. */
  Snapshot snapshot(Address actor, double noise) {
    List<Snapshot.Inbound> inbound = new ArrayList<>();
    List<Snapshot.Outbound> outbound = new ArrayList<>();
    for (Truth each : refobs) {
      if (each.refob().target().equals(actor)) {
        boolean created = (each.using() == null) != happens(noise);
        boolean released = !created && happens(noise);
        long received = each.count() + (happens(noise) ? 1 : 0);
        if (created || released || received > 0) {
          inbound.add(new Snapshot.Inbound(each.refob(), created, released, received));
        }
      }
      if (each.refob().owner().equals(actor) && !happens(noise)) {
        List<Refob> made =
            refobs.stream()
                .filter(other -> each.refob().equals(other.using()) && !happens(noise))
                .map(Truth::refob)
                .toList();
        outbound.add(new Snapshot.Outbound(each.refob(), each.count(), made));
      }
    }
    // One actor is too large to leave a summary when it gains a local reason.
    for (int i = 0; actor.equals(large) && i < 64; i++) {
      Refob unheardOf = new Refob(2, i + 1, new Address(LOST, 4), actor, 0);
      inbound.add(new Snapshot.Inbound(unheardOf, false, true, 0));
    }
    NodeSet exiled =
        happens(noise) ? NodeSet.EMPTY : happens(noise) ? NodeSet.of(LOST, 98) : NodeSet.of(LOST);
    return new Snapshot(actor, actor.serial(), inbound, outbound, exiled);
  }

  private boolean happens(double probability) {
    return random.nextDouble() < probability;
  }
}
