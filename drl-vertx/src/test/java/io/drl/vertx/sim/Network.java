package io.drl.vertx.sim;

import io.drl.vertx.codecs.Frame;
import io.drl.vertx.codecs.WireFormat;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The hosts, each with one cluster node id, and the frames on their way between them. */
final class Network {
  static final int HOSTS = 8;

  private static final List<String> IDS =
      IntStream.range(0, HOSTS).mapToObj(Integer::toString).toList();

  private record Packet(int from, int to, Frame frame) {}

  /** Who listens at each host: a running node, one that has left, or nobody. */
  final Node[] listener = new Node[HOSTS];

  /** Whether frames from the first host to the second are lost. */
  final boolean[][] cut = new boolean[HOSTS][HOSTS];

  /** Whether the first host's cluster manager lists the second. */
  private final boolean[][] lists = new boolean[HOSTS][HOSTS];

  /** Whether frames go through the wire format, which is slower. */
  boolean encoded;

  private final World world;
  private final List<Packet> packets = new ArrayList<>();

  /** Frames that turn up much later, perhaps when their sender or addressee is long gone. */
  private final List<Packet> strays = new ArrayList<>();

  Network(World world) {
    this.world = world;
  }

  static String id(int host) {
    return IDS.get(host);
  }

  static int host(String id) {
    return id.charAt(0) - '0';
  }

  void transmit(int from, int to, Frame frame) {
    world.totals.frames++;
    if (!cut[from][to]) {
      packets.add(
          new Packet(from, to, encoded ? WireFormat.decode(WireFormat.encode(frame)) : frame));
    }
  }

  int backlog() {
    return packets.size();
  }

  /** Moves one frame. The percentage applies to each of reordering, loss, repeat and long delay. */
  void deliverOne(int trouble, int step) {
    if (!strays.isEmpty() && world.random.percent(1)) {
      packets.add(strays.remove(world.random.below(strays.size())));
    }
    if (packets.isEmpty()) {
      return;
    }
    SeededRandom random = world.random;
    Packet packet = packets.remove(random.percent(3 * trouble) ? random.below(packets.size()) : 0);
    Node to = listener[packet.to];
    if (to != null && to.pausedUntil > step) {
      packets.add(packet);
      return;
    }
    if (random.percent(trouble)) {
      (random.percent(30) ? strays : packets).add(packet);
    }
    if (!random.percent(trouble)) {
      deliver(packet);
    }
  }

  /** Delivers every frame that is on its way now, and says whether there was any. */
  boolean deliverAll() {
    List<Packet> all = new ArrayList<>(packets);
    packets.clear();
    all.forEach(this::deliver);
    return !all.isEmpty();
  }

  boolean deliverOldest() {
    boolean any = !packets.isEmpty();
    if (any) {
      deliver(packets.remove(0));
    }
    return any;
  }

  /** Delivers the frames from one node to another, and no others. */
  void deliver(Node from, Node to) {
    List<Packet> chosen =
        packets.stream().filter(each -> each.from == from.host && each.to == to.host).toList();
    packets.removeIf(each -> each.from == from.host && each.to == to.host);
    chosen.forEach(this::deliver);
  }

  void loseFramesFrom(Node node) {
    packets.removeIf(packet -> packet.from == node.host);
  }

  /** Changes whether the cluster manager at one host lists another. */
  void list(int observer, int host, boolean listed) {
    if (lists[observer][host] != listed) {
      lists[observer][host] = listed;
      poll(observer);
    }
  }

  /** Ends every partition, lets the strays arrive, and makes every list true. */
  void heal() {
    packets.addAll(strays);
    strays.clear();
    world.map.merge();
    for (int observer = 0; observer < HOSTS; observer++) {
      for (int host = 0; host < HOSTS; host++) {
        cut[observer][host] = false;
        lists[observer][host] = listener[host] != null;
      }
      poll(observer);
    }
  }

  /** Has the node at a host, if any, read its cluster manager's list. */
  void poll(int observer) {
    Node node = listener[observer];
    if (node != null && !node.down) {
      node.link.post(
          () -> {
            List<String> ids = listedAt(observer);
            node.lastListed = ids;
            world.noteStrangers(node);
            node.member.listed(ids, world.now);
            node.members.listed(ids.size());
            node.names.listed(ids);
          });
    }
  }

  List<String> listedAt(int observer) {
    List<String> ids = new ArrayList<>();
    for (int host = 0; host < HOSTS; host++) {
      if (lists[observer][host]) {
        ids.add(id(host));
      }
    }
    return ids;
  }

  private void deliver(Packet packet) {
    if (listener[packet.to] != null) {
      listener[packet.to].receive(packet.frame);
    }
  }
}
