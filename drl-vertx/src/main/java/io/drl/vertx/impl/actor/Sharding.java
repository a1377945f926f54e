package io.drl.vertx.impl.actor;

import io.drl.vertx.ActorVerticle;
import io.drl.vertx.KeyOptions;
import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Envelope.App;
import io.drl.vertx.codecs.NodeSet;
import io.drl.vertx.codecs.ShardMessage;
import io.drl.vertx.codecs.WireFormat;
import io.drl.vertx.impl.cluster.Membership;
import io.drl.vertx.impl.config.Names;
import io.drl.vertx.impl.host.Host;
import io.drl.vertx.impl.host.LoopExecutor;
import io.drl.vertx.impl.loop.Addresses;
import io.drl.vertx.impl.loop.MailboxLimit;
import io.drl.vertx.impl.monitoring.ThrottledLog;
import io.drl.vertx.impl.sharding.HandOff;
import io.drl.vertx.impl.sharding.HostedType;
import io.drl.vertx.impl.sharding.RegionContext;
import io.drl.vertx.impl.sharding.ShardRegion;
import io.drl.vertx.impl.sharding.ShardStatistics;
import io.drl.vertx.impl.time.Scheduler;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.ThreadingModel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs a node's {@link ShardRegion} under the outside lock, so that choosing a message's route and
 * making its refobs are one step. Thread-safe.
 */
public final class Sharding implements RegionContext {

  /** The most bytes in a key or a type's name, which travel as texts of a frame. */
  private static final int LONGEST_BYTES = WireFormat.MAX_TEXT_BYTES;

  /** Stands for this node as the sender of keyed messages. */
  final Address address;

  final KeyWatches watches;

  private final Node node;
  private final Object lock;
  private final boolean clustered;
  private final Scheduler scheduler;
  private final ShardRegion<KeyDelivery> region;
  private final Map<String, KeyedType> types = new ConcurrentHashMap<>();

  /** The writes that never reached an actor, until their flush comes. Guarded by the lock. */
  private final MailboxLimit refusedWrites = new MailboxLimit(0);

  private final long origin = System.nanoTime();
  private final ThrottledLog mistakes = new ThrottledLog(3, Duration.ofSeconds(10));
  private List<Runnable> afterArrivals = new ArrayList<>();
  private volatile Supplier<Node> reopened;

  Sharding(Node node) {
    this.node = node;
    lock = node.outsideLock;
    address = Addresses.systemActor(node.id);
    clustered = node.host.vertx().isClustered();
    reopened = () -> node;
    watches = new KeyWatches(node);
    LoopExecutor links = node.host.executors().get(node.host.executors().size() - 1);
    scheduler =
        new Scheduler() {
          @Override
          public long nowMillis() {
            return now();
          }

          @Override
          public Runnable after(long millis, Runnable task) {
            return node.state.isClosed() ? () -> {} : links.after(millis, () -> perform(task));
          }
        };
    region =
        new ShardRegion<>(
            node.id,
            this,
            clustered,
            node.options.getLinkBufferSize(),
            node.options.getStopTimeout());
  }

  private void perform(Runnable step) {
    synchronized (lock) {
      step.run();
    }
  }

  private <T> T call(Supplier<T> step) {
    synchronized (lock) {
      return step.get();
    }
  }

  // ---- The API

  @SuppressWarnings("unchecked") // it is only ever given a key
  public void register(String type, KeyOptions options, Function<String, ?> factory) {
    checkType(type);
    Objects.requireNonNull(options, "options");
    var make =
        (Function<Object, ActorVerticle<Object>>)
            (Function<?, ?>) Objects.requireNonNull(factory, "factory");
    if (options.getSpawnOptions().getThreadingModel() == ThreadingModel.VIRTUAL_THREAD) {
      Host.requireVirtualThreads(node.host.vertx());
    }
    perform(
        () -> {
          KeyedType kind =
              types.computeIfAbsent(type, first -> new KeyedType(node, type, options, make));
          kind.replace(options, make);
          region.host(
              type,
              new HostedType<>(
                  kind.linger(), options.getMaxLive(), key -> new KeyedActor(kind, key)));
        });
  }

  public <M> KeyRef<M> keyRef(String type, String key) {
    return new KeyRef<>(this, checkType(type), Names.checked("A key", key, LONGEST_BYTES));
  }

  public static String checkType(String type) {
    if (Names.checked("The name of a keyed type", type, LONGEST_BYTES).isBlank()) {
      throw new IllegalArgumentException("The name of a keyed type cannot be blank.");
    }
    return type;
  }

  /** The reference whose {@code address()} a text is, if its type is known. */
  public @Nullable KeyRef<?> parse(String text) {
    int slash = text.indexOf('/');
    String type = text.substring(0, Math.max(0, slash)).replace("%2F", "/").replace("%25", "%");
    return slash > 0 && isKeyedType(type) ? keyRef(type, text.substring(slash + 1)) : null;
  }

  /** Whether this node has registered a keyed type. */
  public boolean isRegistered(String type) {
    return types.containsKey(type);
  }

  /** Whether any node is known to have. */
  public boolean isKeyedType(String type) {
    return isRegistered(type) || (clustered && call(() -> region.isHosted(type)));
  }

  public boolean hasRegisteredTypes() {
    return !types.isEmpty();
  }

  public List<String> liveKeys(String type, int skip, int limit) {
    return call(() -> region.liveKeys(type, Math.max(0, skip), Math.max(0, limit)));
  }

  public ShardStatistics statistics() {
    return call(region::statistics);
  }

  /**
   * Sets what gives the open system of this Vert.x instance, or else this one, once it is closed.
   */
  public void whenClosedUse(Supplier<Node> current) {
    reopened = current;
  }

  Node currentNode() {
    return node.state.isClosed() ? reopened.get() : node;
  }

  // ---- Messages

  boolean isClustered() {
    return clustered;
  }

  /** Never 0. */
  long now() {
    return 1 + (System.nanoTime() - origin) / 1_000_000;
  }

  /** Gives 0, which is no deadline, for 0. */
  long deadlineIn(long millis) {
    return millis == 0 || millis > 1L << 50 ? 0 : now() + millis;
  }

  long destination(KeyRef<?> to) {
    synchronized (lock) {
      return region.destination(to.type(), to.key());
    }
  }

  /** Under the lock. */
  void send(KeyDelivery message, boolean exempt) {
    if (!exempt && !region.hasRoom(message.type(), message.key())) {
      throw new IllegalStateException(
          ("The buffer for %s is full: %d bytes of messages wait for shards to move, or for keyed actors to stop or"
                  + " start. Send again later, or raise the option linkBufferSize.")
              .formatted(
                  KeyRef.address(message.type(), message.key()), node.options.getLinkBufferSize()));
    }
    region.send(message);
  }

  /** Takes an envelope for a shard, on its loop. False if that names no key. */
  boolean arrive(ActorLoop loop, App envelope) {
    KeyDelivery message = KeyDelivery.in(node, envelope);
    if (message == null) {
      return false;
    }
    KeyedActor actor;
    App forActor;
    synchronized (lock) {
      message.own(loop.outside, envelope.carried());
      if (message.isReturned()) {
        region.returned(message);
        return true;
      }
      actor = (KeyedActor) region.admit(message);
      if (actor == null) {
        return true;
      }
      forActor = actor.prepare(message);
    }
    actor.deliver(message, forActor);
    return true;
  }

  void refusedWrite(long sender, int batch) {
    refusedWrites.refusedWrite(Addresses.systemActor(sender), batch);
  }

  int takeRefusedWrites(long sender, int batch) {
    return refusedWrites.takeRefusedWrites(Addresses.systemActor(sender), batch);
  }

  // ---- What the links report

  public void joined(long peer, int format) {
    perform(() -> region.joined(peer, format));
  }

  public void reachable(NodeSet peers) {
    perform(() -> region.reachable(peers));
  }

  public void lost(long peer) {
    perform(() -> region.lost(peer));
  }

  public void putOut() {
    perform(region::putOut);
  }

  public void receive(long from, ShardMessage message) {
    perform(() -> region.receive(from, message));
  }

  // ---- Closing

  /** Takes one step of the {@link HandOff}, and completes without the lock. */
  public Future<Void> close(Function<HandOff<?>, Future<Void>> step) {
    Promise<Void> done = Promise.promise();
    perform(
        () ->
            step.apply(region.handOff())
                .onComplete(over -> node.loops.get(0).executor.execute(() -> done.handle(over))));
    return done.future();
  }

  // ---- What the region needs

  @Override
  public Scheduler scheduler() {
    return scheduler;
  }

  @Override
  public Membership membership() {
    return clustered ? node.remoting().membership() : Membership.ALONE;
  }

  @Override
  public void send(long peer, ShardMessage message) {
    node.remoting().shards(peer, message);
  }

  @Override
  public void warn(String mistake) {
    mistakes.warn(mistake, null);
  }

  /** The tasks of one moment share a barrier. */
  @Override
  public void afterArrivals(Runnable task) {
    afterArrivals.add(task);
    if (afterArrivals.size() == 1) {
      scheduler.after(
          0,
          () -> {
            List<Runnable> tasks = afterArrivals;
            afterArrivals = new ArrayList<>();
            node.loops.barrier().onComplete(passed -> perform(() -> tasks.forEach(Runnable::run)));
          });
    }
  }
}
