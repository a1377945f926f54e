package io.drl.vertx.sim;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Frame;
import io.drl.vertx.codecs.Gossip;
import io.drl.vertx.codecs.Item;
import io.drl.vertx.codecs.NodeSet;
import io.drl.vertx.codecs.Refob;
import io.drl.vertx.codecs.Snapshot;
import io.drl.vertx.codecs.WireFormat;
import io.drl.vertx.impl.detection.Aggregator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/**
 * Prints what it costs each form of cooperation to collect cycles that span nodes.
 *
 * <p>Every node starts ten garbage rings, each of three actors on three nodes. In a round every
 * aggregator takes what the last round sent, detects and gossips. An actor that stops sends a
 * Release, which stops the next in its ring a round later if no verdict has.
 */
public final class GossipCost {
  private static final int RINGS_PER_NODE = 10;
  private static final int RING_SIZE = 3;
  private static final String NODE_ID = new UUID(0, 0).toString();

  private record Route(int from, int to) {}

  private final SeededRandom random = new SeededRandom(1);
  private final long[] nodes;
  private final List<Aggregator> aggregators = new ArrayList<>();
  private final long[] serials;
  private final long[] sent;
  private final long[] received;
  private Map<Route, List<Gossip>> underWay = new LinkedHashMap<>();

  /** The actors that have not stopped, each with the next in its ring. */
  private final Map<Address, Address> living = new HashMap<>();

  private List<Address> released = new ArrayList<>();

  private GossipCost(int count, boolean parentForm) {
    nodes = new long[count];
    Arrays.setAll(nodes, i -> random.bits());
    Arrays.sort(nodes);
    serials = new long[count];
    sent = new long[count];
    received = new long[count];
    for (int i = 0; i < count; i++) {
      int from = i;
      Aggregator aggregator =
          new Aggregator(nodes[i], false, parentForm, (to, gossip) -> send(from, to, gossip));
      aggregator.reachable(NodeSet.of(nodes).minus(NodeSet.of(nodes[i])));
      aggregators.add(aggregator);
    }
  }

  public static void main(String[] args) {
    System.out.println(
        "| Nodes | Form | Rounds | Mean bytes sent per node | Most sent by one | Most received by one |");
    System.out.println("| ---: | --- | ---: | ---: | ---: | ---: |");
    for (int count : new int[] {4, 16, 64, 256}) {
      for (boolean parentForm : new boolean[] {false, true}) {
        GossipCost cost = new GossipCost(count, parentForm);
        int rounds = cost.measure();
        System.out.printf(
            "| %d | %s | %d | %,d | %,d | %,d |%n",
            count,
            parentForm ? "parent" : "gossip",
            rounds,
            Arrays.stream(cost.sent).sum() / count,
            Arrays.stream(cost.sent).max().orElseThrow(),
            Arrays.stream(cost.received).max().orElseThrow());
      }
    }
  }

  /**
   * Returns the rounds until the last actor stops. The bytes run on until the summaries are empty.
   */
  private int measure() {
    runUntilQuiet();
    Arrays.fill(sent, 0);
    Arrays.fill(received, 0);
    for (int node = 0; node < nodes.length; node++) {
      for (int ring = 0; ring < RINGS_PER_NODE; ring++) {
        addRing(node);
      }
    }
    int rounds = runUntilQuiet();
    if (!living.isEmpty() || !aggregators.stream().allMatch(Aggregator::isEmpty)) {
      throw new IllegalStateException(living.size() + " actors are left, or a summary is");
    }
    return rounds;
  }

  private void addRing(int first) {
    List<Integer> homes = new ArrayList<>(List.of(first));
    while (homes.size() < RING_SIZE) {
      int home = random.below(nodes.length);
      if (!homes.contains(home)) {
        homes.add(home);
      }
    }
    List<Address> actors =
        homes.stream().map(home -> new Address(nodes[home], 2 * ++serials[home])).toList();
    List<Refob> toNext = new ArrayList<>();
    for (int i = 0; i < RING_SIZE; i++) {
      Address next = actors.get((i + 1) % RING_SIZE);
      toNext.add(new Refob(nodes[first], ++serials[first], actors.get(i), next, 0));
    }
    for (int i = 0; i < RING_SIZE; i++) {
      Refob in = toNext.get((i + RING_SIZE - 1) % RING_SIZE);
      aggregators
          .get(homes.get(i))
          .put(
              new Snapshot(
                  actors.get(i),
                  1,
                  List.of(new Snapshot.Inbound(in, true, false, 0)),
                  List.of(new Snapshot.Outbound(toNext.get(i), 0, List.of())),
                  NodeSet.EMPTY));
      living.put(actors.get(i), toNext.get(i).target());
    }
  }

  private int runUntilQuiet() {
    int lastStop = 0;
    for (int round = 0; round == 0 || !underWay.isEmpty() || !released.isEmpty(); round++) {
      int before = living.size();
      Map<Route, List<Gossip>> arriving = underWay;
      underWay = new LinkedHashMap<>();
      arriving.forEach(this::deliver);
      List<Address> unowned = released;
      released = new ArrayList<>();
      unowned.forEach(this::stop);
      for (Aggregator aggregator : aggregators) {
        aggregator.detect().forEach(verdict -> stop(verdict.actor()));
        aggregator.gossip();
      }
      lastStop = living.size() < before ? round : lastStop;
    }
    return lastStop;
  }

  private void stop(Address actor) {
    Address next = living.remove(actor);
    if (next != null) {
      aggregators.get(Arrays.binarySearch(nodes, actor.node())).withdraw(actor);
      released.add(next);
    }
  }

  private void send(int from, long to, Gossip gossip) {
    Route route = new Route(from, Arrays.binarySearch(nodes, to));
    underWay.computeIfAbsent(route, each -> new ArrayList<>()).add(gossip);
  }

  private void deliver(Route route, List<Gossip> gossip) {
    long from = nodes[route.from()];
    List<Item> items = gossip.stream().<Item>map(Item.News::new).toList();
    Frame frame = new Frame.Data(from, NODE_ID, nodes[route.to()], 1, 1, items);
    int bytes = WireFormat.encode(frame).length;
    sent[route.from()] += bytes;
    received[route.to()] += bytes;
    gossip.forEach(each -> aggregators.get(route.to()).receive(from, each));
  }
}
