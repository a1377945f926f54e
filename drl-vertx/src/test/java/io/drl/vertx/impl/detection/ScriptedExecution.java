package io.drl.vertx.impl.detection;

import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Envelope;
import io.drl.vertx.codecs.NodeSet;
import io.drl.vertx.codecs.Refob;
import io.drl.vertx.codecs.Snapshot;
import io.drl.vertx.impl.protocol.BareFacts;
import io.drl.vertx.impl.protocol.KnowledgeSet;
import io.drl.vertx.impl.protocol.OwnedRefob;
import io.drl.vertx.impl.protocol.ProtocolContext;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Actors with a real {@link KnowledgeSet} each, whose envelopes are delivered only when a script
 * says so.
 */
final class ScriptedExecution {
  private final Map<Address, KnowledgeSet> actors = new LinkedHashMap<>();
  private final List<Envelope> inFlight = new ArrayList<>();
  private long serial;

  KnowledgeSet root(long node) {
    return add(new Address(node, (serial += 2) + 1));
  }

  KnowledgeSet spawn(KnowledgeSet parent, long node) {
    KnowledgeSet child = add(new Address(node, serial += 2));
    parent.spawn(child);
    return child;
  }

  static OwnedRefob ref(KnowledgeSet owner, KnowledgeSet target) {
    return owner.owned().stream()
        .filter(owned -> owned.refob().target().equals(target.address()))
        .findFirst()
        .orElseThrow();
  }

  void tell(KnowledgeSet sender, KnowledgeSet target, KnowledgeSet... carried) {
    List<Refob> refobs = new ArrayList<>();
    for (KnowledgeSet each : carried) {
      refobs.add(sender.create(ref(sender, each), target.address()));
    }
    sender.send(ref(sender, target), refobs, "message");
  }

  void drop(KnowledgeSet owner, KnowledgeSet... targets) {
    for (KnowledgeSet target : targets) {
      owner.sendRelease(ref(owner, target));
    }
  }

  /** Stops a condemned actor, which releases all that it owns. */
  void stop(Address actor) {
    actors.remove(actor).releaseAll(Integer.MAX_VALUE, refob -> false);
  }

  /** Delivers the envelope at this position among those on their way. */
  void deliver(int position) {
    Envelope envelope = inFlight.remove(position);
    KnowledgeSet target = actors.get(envelope.target());
    if (target == null) {
      assertThat(envelope).isInstanceOf(Envelope.Release.class);
    } else if (envelope instanceof Envelope.App app) {
      target.receive(app);
      app.carried().forEach(target::activate);
    } else if (envelope instanceof Envelope.Info info) {
      target.info(info);
    } else {
      target.release((Envelope.Release) envelope);
    }
  }

  void deliverAll() {
    while (!inFlight.isEmpty()) {
      deliver(0);
    }
  }

  /** Fresh snapshots of all but the roots. */
  List<Snapshot> snapshots() {
    return actors.values().stream()
        .filter(facts -> !facts.address().isRoot())
        .map(BareFacts::snapshot)
        .toList();
  }

  private KnowledgeSet add(Address address) {
    ProtocolContext context =
        new ProtocolContext() {
          @Override
          public long node() {
            return address.node();
          }

          @Override
          public long nextSerial() {
            return serial += 2;
          }

          @Override
          public void post(Envelope envelope) {
            inFlight.add(envelope);
          }

          @Override
          public void unanswerable(KnowledgeSet asker, long ask) {
            throw new AssertionError("no script asks");
          }
        };
    KnowledgeSet facts = new KnowledgeSet(address, context, NodeSet.EMPTY);
    actors.put(address, facts);
    return facts;
  }
}
