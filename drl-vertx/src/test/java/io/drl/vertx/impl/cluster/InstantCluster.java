package io.drl.vertx.impl.cluster;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Envelope;
import io.drl.vertx.codecs.Frame;
import io.drl.vertx.codecs.Gossip;
import io.drl.vertx.codecs.LossCause;
import io.drl.vertx.codecs.NodeSet;
import io.drl.vertx.codecs.Payload;
import io.drl.vertx.codecs.Refob;
import io.drl.vertx.codecs.ShardMessage;
import io.drl.vertx.codecs.TrialMessage;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;

/** Members without actors on an instant network, each recording its effects. */
final class InstantCluster {
  static final int HEARTBEAT = 1_000;
  static final int GRACE = 10_000;
  static final int BUFFER = 100_000;

  /** A frame and the cluster node id that it was sent to. */
  record Sent(String to, Frame frame) {}

  final Map<String, Player> players = new LinkedHashMap<>();
  final Set<String> listed = new LinkedHashSet<>();
  final List<Sent> sent = new ArrayList<>();

  /** Whether a frame between two ids is lost. */
  BiPredicate<String, String> cut = (from, to) -> false;

  long now;

  /** How long each frame is on its way. */
  long delay;

  final Settings settings;

  private record InFlight(long due, Sent sent) {}

  private final ArrayDeque<InFlight> network = new ArrayDeque<>();
  private long incarnations;

  InstantCluster(boolean recovery) {
    settings = new Settings(HEARTBEAT, GRACE, recovery, BUFFER);
  }

  Player open(String id) {
    return open(id, id, settings);
  }

  Player open(String id, String name, Settings own) {
    Player player = new Player(++incarnations, id, name, own);
    players.put(id, player);
    listed.add(id);
    pass(0);
    return player;
  }

  void isolate(String id) {
    cut = (from, to) -> from.equals(id) || to.equals(id);
  }

  void heal() {
    cut = (from, to) -> false;
  }

  /** Moves the clock from one due tick to the next, so a tick that is not announced is missed. */
  void pass(long millis) {
    long end = now + millis;
    players.values().forEach(player -> player.member.listed(listed, now));
    players.values().forEach(Player::flush);
    while (true) {
      while (!network.isEmpty() && network.element().due() <= now) {
        Sent each = network.remove().sent();
        Player to = players.get(each.to());
        if (to != null) {
          to.receive(each.frame());
        }
      }
      long next = players.values().stream().mapToLong(p -> p.member.nextTick()).min().orElseThrow();
      next = network.isEmpty() ? next : Math.min(next, network.element().due());
      if (next > end) {
        now = end;
        return;
      }
      now = Math.max(now, next);
      players.values().stream().filter(p -> p.member.nextTick() <= now).forEach(Player::flush);
    }
  }

  /** One member and what it has reported. */
  final class Player implements Effects {
    @Override
    public void trial(long from, TrialMessage message) {
      throw new AssertionError("No trial runs here");
    }

    final long node;
    final String id;
    final ClusterMember member;
    final List<String> events = new ArrayList<>();
    final List<Envelope> delivered = new ArrayList<>();
    NodeSet reachable = NodeSet.EMPTY;
    NodeSet purged = NodeSet.EMPTY;
    long credit;
    private final ArrayDeque<NodeSet> toAdopt = new ArrayDeque<>();

    Player(long node, String id, String name, Settings own) {
      this.node = node;
      this.id = id;
      this.member = new ClusterMember(node, id, name, own, this, now);
    }

    Envelope tell(long to, int bytes) {
      Refob via = Refob.untracked(new Address(node, 1), new Address(to, 1), 0);
      Envelope message = new Envelope.App(via, List.of(), new Payload(new byte[bytes]));
      member.send(message);
      return message;
    }

    void receive(Frame frame) {
      member.receive(frame, now);
      flush();
    }

    void flush() {
      member.flush(now);
      while (!toAdopt.isEmpty()) {
        member.adopted(toAdopt.remove());
        member.flush(now);
      }
    }

    @Override
    public void transmit(String nodeId, Frame frame) {
      sent.add(new Sent(nodeId, frame));
      if (!cut.test(id, nodeId)) {
        network.add(new InFlight(now + delay, new Sent(nodeId, frame)));
      }
    }

    @Override
    public void deliver(Envelope envelope) {
      delivered.add(envelope);
    }

    @Override
    public void gossip(long from, Gossip gossip) {
      events.add("gossip");
    }

    @Override
    public void shards(long from, ShardMessage message) {
      events.add("shards " + message);
    }

    @Override
    public void adopt(NodeSet fenced) {
      toAdopt.add(fenced);
    }

    @Override
    public void purge(NodeSet fenced) {
      purged = fenced;
    }

    @Override
    public void reachable(NodeSet peers) {
      reachable = peers;
    }

    @Override
    public void congested(long other, boolean full) {
      events.add(full ? "full" : "room");
    }

    @Override
    public void joined(long other, String name) {
      events.add("joined " + name);
    }

    @Override
    public void lost(long other, String name, LossCause cause) {
      events.add("lost " + name + " " + cause);
    }

    @Override
    public void fenced() {
      events.add("fenced");
    }

    @Override
    public void dropped(Envelope.App message, boolean transmitted) {
      events.add(transmitted ? "dropped after transmission" : "dropped");
    }

    @Override
    public void refused(Envelope.App message) {
      events.add("refused");
    }

    @Override
    public void credited(Address target, long bytes) {
      credit += bytes;
    }

    @Override
    public void ready() {
      events.add("ready");
    }

    @Override
    public void left() {
      events.add("left");
    }
  }
}
