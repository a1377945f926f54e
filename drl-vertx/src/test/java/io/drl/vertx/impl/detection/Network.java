package io.drl.vertx.impl.detection;

import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Gossip;
import io.drl.vertx.codecs.NodeSet;
import io.drl.vertx.codecs.Snapshot;
import io.drl.vertx.impl.detection.Aggregator.Verdict;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.LongStream;

/** Aggregators on nodes 1 to n, joined by ordered links that move only when told to. */
final class Network {
  record Sent(long from, long to, Gossip message) {}

  private record Link(long from, long to) {}

  /** Every message so far; tests clear it. */
  final List<Sent> sent = new ArrayList<>();

  private final Map<Long, Aggregator> nodes = new TreeMap<>();
  private final Map<Link, Deque<Gossip>> links = new LinkedHashMap<>();
  private final Map<Long, NodeSet> views = new HashMap<>();

  Network(int size, boolean heuristic, boolean parentForm) {
    for (long each = 1; each <= size; each++) {
      long from = each;
      nodes.put(from, new Aggregator(from, heuristic, parentForm, (to, m) -> send(from, to, m)));
    }
    heal();
  }

  Aggregator node(long node) {
    return nodes.get(node);
  }

  Collection<Aggregator> nodes() {
    return nodes.values();
  }

  void put(Snapshot snapshot) {
    node(snapshot.actor().node()).put(snapshot);
  }

  void withdraw(Address actor) {
    node(actor.node()).withdraw(actor);
  }

  void view(long node, NodeSet reachable) {
    views.put(node, reachable);
    node(node).reachable(reachable.minus(NodeSet.of(node)));
  }

  /** Lets these nodes reach each other, and no others. */
  void isolate(long... group) {
    LongStream.of(group).forEach(node -> view(node, NodeSet.of(group)));
  }

  void heal() {
    isolate(nodes.keySet().stream().mapToLong(Long::longValue).toArray());
  }

  /** One node detects and gossips. */
  List<Address> step(long node) {
    List<Address> found = node(node).detect().stream().map(Verdict::actor).toList();
    boolean promised = node(node).hasGossip();
    int before = sent.size();
    node(node).gossip();
    assertThat(sent.size() > before).isEqualTo(promised);
    return found;
  }

  /** Delivers the oldest message of a link, if there is one and the sender can reach. */
  boolean deliver(long from, long to) {
    Deque<Gossip> link = links.get(new Link(from, to));
    if (link == null || link.isEmpty() || !views.get(from).contains(to)) {
      return false;
    }
    node(to).receive(from, link.remove());
    return true;
  }

  /** Runs until all is silent, and returns the condemned. Nobody releases anything. */
  List<Address> settle() {
    List<Address> condemned = new ArrayList<>();
    for (boolean moved = true; moved; ) {
      moved = false;
      nodes.keySet().forEach(node -> condemned.addAll(step(node)));
      for (Link link : links.keySet()) {
        while (deliver(link.from(), link.to())) {
          moved = true;
        }
      }
    }
    return condemned;
  }

  /** How many facts and keys the recorded messages hold. */
  int factsSent() {
    return parts().stream().mapToInt(part -> part.facts().size() + part.dropped().size()).sum();
  }

  List<Gossip.Part> parts() {
    return sent.stream()
        .map(Sent::message)
        .filter(Gossip.Part.class::isInstance)
        .map(Gossip.Part.class::cast)
        .toList();
  }

  long work() {
    return nodes().stream().mapToLong(Aggregator::work).sum();
  }

  private void send(long from, long to, Gossip message) {
    sent.add(new Sent(from, to, message));
    links.computeIfAbsent(new Link(from, to), link -> new ArrayDeque<>()).add(message);
  }
}
