package io.drl.vertx.sim;

import io.drl.vertx.codecs.NodeSet;
import io.drl.vertx.codecs.ShardMessage;
import io.drl.vertx.codecs.WireFormat;
import io.drl.vertx.impl.cluster.Membership;
import io.drl.vertx.impl.sharding.Entity;
import io.drl.vertx.impl.sharding.HostedType;
import io.drl.vertx.impl.sharding.KeyedMessage;
import io.drl.vertx.impl.sharding.RegionContext;
import io.drl.vertx.impl.sharding.ShardRegion;
import io.drl.vertx.impl.time.Scheduler;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Counts the messages about shards that a join takes, with the shipping {@link ShardRegion} on each
 * node. Every link takes a millisecond, and each node has sent to every key.
 */
public final class ShardCost {

  private static final String TYPE = "keyed";
  private static final int KEYS = 10_000;

  private final Timers timers = new Timers();
  private final TaskQueue thread = new TaskQueue();
  private final Scheduler scheduler = timers.on(thread);
  private final Map<Long, ShardRegion<Note>> regions = new TreeMap<>();
  private final Map<String, Long> counts = new TreeMap<>();
  private final SeededRandom random = new SeededRandom(1);

  private ShardCost() {}

  public static void main(String[] args) {
    System.out.println(
        "| Nodes after the join | Shards moved | Keys moved | Messages for the shards | Messages for the keys |");
    for (int nodes : new int[] {4, 16, 64}) {
      System.out.println(new ShardCost().join(nodes));
    }
  }

  private String join(int nodes) {
    while (regions.size() < nodes - 1) {
      add();
    }
    regions.forEach(
        (node, region) ->
            IntStream.range(0, KEYS).forEach(key -> region.send(new Note(node, "key-" + key))));
    settle();
    counts.clear();
    long movesBefore = moves();
    add();
    long live =
        regions.values().stream().mapToLong(region -> region.liveKeys(TYPE, 0, KEYS).size()).sum();
    long forShards =
        Stream.of("Hosts", "Holds", "Claim", "Confirm")
            .mapToLong(kind -> counts.getOrDefault(kind, 0L))
            .sum();
    long all = counts.values().stream().mapToLong(Long::longValue).sum();
    return "| %d | %,d | %,d | %,d | %,d |"
        .formatted(nodes, moves() - movesBefore, KEYS - live, forShards, all - forShards);
  }

  private long moves() {
    return regions.values().stream().mapToLong(region -> region.statistics().moves()).sum();
  }

  private void add() {
    long node = random.bits() | 1;
    ShardRegion<Note> region =
        new ShardRegion<>(node, new Links(node), true, Long.MAX_VALUE, 10_000);
    regions.forEach(
        (other, its) -> {
          its.joined(node, WireFormat.VERSION);
          region.joined(other, WireFormat.VERSION);
        });
    regions.put(node, region);
    NodeSet all = NodeSet.of(regions.keySet().stream().mapToLong(Long::longValue).toArray());
    regions.values().forEach(each -> each.reachable(all));
    region.host(TYPE, new HostedType<>(Long.MAX_VALUE, 0, QuickActor::new));
    settle();
  }

  private void settle() {
    for (int millis = 0; millis < 2_000; millis++) {
      thread.runAll();
      timers.advance(1);
    }
  }

  private final class Links implements RegionContext {
    private final long self;

    Links(long self) {
      this.self = self;
    }

    @Override
    public Scheduler scheduler() {
      return scheduler;
    }

    @Override
    public Membership membership() {
      return Membership.ALONE;
    }

    @Override
    public void send(long node, ShardMessage message) {
      counts.merge(message.getClass().getSimpleName(), 1L, Long::sum);
      scheduler.after(1, () -> regions.get(node).receive(self, message));
    }

    @Override
    public void warn(String mistake) {
      throw new AssertionError(mistake);
    }

    @Override
    public void afterArrivals(Runnable task) {
      thread.post(task);
    }
  }

  /** A message that is sent only while no shard moves. */
  private final class Note implements KeyedMessage {
    private final long sender;
    private final String key;

    Note(long sender, String key) {
      this.sender = sender;
      this.key = key;
    }

    @Override
    public String type() {
      return TYPE;
    }

    @Override
    public String key() {
      return key;
    }

    @Override
    public long sender() {
      return sender;
    }

    @Override
    public long weight() {
      return 1;
    }

    @Override
    public boolean isExpired() {
      return false;
    }

    @Override
    public boolean isQuestion() {
      return false;
    }

    @Override
    public void answer(Entity<?> entity) {
      throw new AssertionError("It is no question.");
    }

    @Override
    public void beginWaiting() {
      // It has no references.
    }

    @Override
    public void sendTo(long node, boolean returned) {
      thread.post(() -> regions.get(node).admit(this));
    }

    @Override
    public void refuse(String why, Throwable cause) {
      throw new AssertionError(why);
    }
  }

  /** An actor that starts and stops at once. */
  private final class QuickActor extends Entity<Note> {
    QuickActor(String key) {
      super(key);
    }

    @Override
    protected void start() {
      thread.post(
          () -> {
            resume();
            takeWaiting(Integer.MAX_VALUE);
          });
    }

    @Override
    protected void inspect() {
      thread.post(
          () -> {
            if (decide(true) == Decision.PASSIVATE) {
              gone(null);
            }
          });
    }

    @Override
    protected void giveWay() {
      throw new AssertionError(key + " has two actors.");
    }

    @Override
    protected boolean isRunning() {
      return true;
    }
  }
}
