package io.drl.vertx.sim;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Envelope;
import io.drl.vertx.codecs.KeyHeader;
import io.drl.vertx.codecs.Payload;
import io.drl.vertx.codecs.Refob;
import io.drl.vertx.codecs.ShardMessage;
import io.drl.vertx.impl.cluster.Membership;
import io.drl.vertx.impl.sharding.Entity;
import io.drl.vertx.impl.sharding.HostedType;
import io.drl.vertx.impl.sharding.KeyedMessage;
import io.drl.vertx.impl.sharding.RegionContext;
import io.drl.vertx.impl.sharding.ShardRegion;
import io.drl.vertx.impl.time.Scheduler;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Runs a node's shipping {@link ShardRegion}, and carries its messages over loops and links. */
final class Region implements RegionContext {

  static final String TYPE = "keyed";

  private static final long STOP_TIMEOUT = 10_000;

  final ShardRegion<Message> shards;

  /** Those that have an actor now. */
  final List<KeyedActor> actors = new ArrayList<>();

  boolean hosts;

  private final Node node;
  private final World world;
  private final Scheduler scheduler;
  private boolean ended;

  /** Messages that have come back, and wait for a loop. */
  private final Set<KeyedRecord> returning = new HashSet<>();

  /** A message on this node. */
  final class Message implements KeyedMessage {
    final KeyedRecord record;
    private final long from;

    Message(KeyedRecord record, long from) {
      this.record = record;
      this.from = from;
    }

    @Override
    public String type() {
      return TYPE;
    }

    @Override
    public String key() {
      return record.key;
    }

    @Override
    public long sender() {
      return from;
    }

    @Override
    public long weight() {
      return 1;
    }

    @Override
    public boolean isExpired() {
      return scheduler.nowMillis() >= record.deadline;
    }

    @Override
    public boolean isQuestion() {
      return false;
    }

    @Override
    public void answer(Entity<?> entity) {
      throw new AssertionError(record + " is no question");
    }

    @Override
    public void beginWaiting() {
      // It has no references.
    }

    @Override
    public void sendTo(long to, boolean returned) {
      world.trace(node, returned ? "returns" : "sends", record + " to " + world.node(to));
      world.totals.keyedReturned += returned ? 1 : 0;
      Payload payload =
          new Payload(ByteBuffer.allocate(4).putInt(record.id).array())
              .with(new KeyHeader(TYPE, record.key, 0, returned));
      Envelope.App envelope =
          new Envelope.App(
              Refob.untracked(new Address(node.incarnation, 1), new Address(to, 1), 0),
              List.of(),
              payload);
      if (to == node.incarnation) {
        deliver(envelope);
      } else {
        node.link.post(() -> node.member.send(envelope));
      }
    }

    @Override
    public void refuse(String why, Throwable cause) {
      world.shardOracle.refused(record, why);
    }
  }

  Region(Node node) {
    this.node = node;
    world = node.world;
    scheduler = world.timers.on(node.link);
    shards =
        new ShardRegion<>(node.incarnation, this, world.clustered, Long.MAX_VALUE, STOP_TIMEOUT);
  }

  void host(long linger, int maxLive) {
    hosts = true;
    shards.host(TYPE, new HostedType<>(linger, maxLive, key -> new KeyedActor(node, key)));
  }

  /** Sends a message, whose ask times out after so many milliseconds unless they are 0. */
  KeyedRecord tell(String key, long timeout) {
    KeyedRecord record = world.shardOracle.sent(node, key, scheduler.deadlineIn(timeout));
    shards.send(new Message(record, node.incarnation));
    return record;
  }

  static boolean isForKey(Envelope envelope) {
    return envelope instanceof Envelope.App app
        && app.payload() instanceof Payload payload
        && payload.header().isPresent();
  }

  void deliver(Envelope.App envelope) {
    Message message = new Message(recordIn(envelope), envelope.via().owner().node());
    boolean returned = ((Payload) envelope.payload()).header().orElseThrow().returned();
    message.record.dropped |=
        returned && ended; // its loop may not run again here, as a real one does
    if (returned) {
      returning.add(message.record);
    }
    loopOf(message.key())
        .post(
            () -> {
              if (returned) {
                returning.remove(message.record);
                shards.returned(message);
              } else if (shards.admit(message) instanceof KeyedActor actor) {
                actor.deliver(message);
              }
            });
  }

  void dropped(Envelope.App envelope) {
    recordIn(envelope).dropped = true;
  }

  private KeyedRecord recordIn(Envelope.App envelope) {
    return world.shardOracle.record(
        ByteBuffer.wrap(((Payload) envelope.payload()).bytes()).getInt());
  }

  TaskQueue loopOf(String key) {
    return node.loops.get(ShardMessage.shardOf(key) % node.loops.size());
  }

  void close(Runnable closed) {
    shards
        .handOff()
        .begin()
        .compose(begun -> shards.handOff().end())
        .onSuccess(
            over -> {
              ended = true;
              returning.forEach(record -> record.dropped = true);
              closed.run();
            });
  }

  @Override
  public Scheduler scheduler() {
    return scheduler;
  }

  @Override
  public Membership membership() {
    return world.clustered ? node.member.membership(true) : Membership.ALONE;
  }

  @Override
  public void send(long to, ShardMessage message) {
    world.trace(node, "tells " + world.node(to), message);
    world.totals.shardMessages++;
    node.link.post(() -> node.member.shards(to, message));
  }

  @Override
  public void warn(String mistake) {
    world.trace(node, "warns:", mistake);
  }

  @Override
  public void afterArrivals(Runnable task) {
    int[] left = {node.loops.size()};
    for (TaskQueue loop : node.loops) {
      loop.post(
          () -> {
            if (--left[0] == 0) {
              task.run();
            }
          });
    }
  }
}
