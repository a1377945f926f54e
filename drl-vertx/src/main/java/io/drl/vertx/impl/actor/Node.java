package io.drl.vertx.impl.actor;

import io.drl.vertx.DrlOptions;
import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Envelope;
import io.drl.vertx.codecs.Payload;
import io.drl.vertx.impl.boundary.RemoteSpawning;
import io.drl.vertx.impl.boundary.Remoting;
import io.drl.vertx.impl.boundary.SnapshotSink;
import io.drl.vertx.impl.boundary.SystemState;
import io.drl.vertx.impl.cleaner.RefCleaner;
import io.drl.vertx.impl.host.EventBusCodecs;
import io.drl.vertx.impl.host.Host;
import io.drl.vertx.impl.host.LostFutures;
import io.drl.vertx.impl.life.HoldContext;
import io.drl.vertx.impl.life.StopWindow;
import io.drl.vertx.impl.loop.Addresses;
import io.drl.vertx.impl.loop.BatchInbox;
import io.drl.vertx.impl.monitoring.Monitor;
import io.drl.vertx.impl.payload.Payloads;
import io.drl.vertx.impl.verticle.ActorTypes;
import io.vertx.core.Future;
import io.vertx.core.spi.tracing.VertxTracer;
import java.security.SecureRandom;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What the actors of one system share: its identity, its loops and the ways out of them. It knows
 * nothing of the layers above, which assemble, open and close it. Thread-safe.
 */
public final class Node {
  /** The incarnation: random and new each time a system opens, and never 0. */
  public final long id = new SecureRandom().nextLong() | Long.MIN_VALUE;

  public final Host host;
  final @Nullable VertxTracer<Object, Object> tracer;
  public final DrlOptions options;
  public final Addresses addresses;
  public final ActorTypes types;
  public final Monitor monitor;
  public final ActorLoops loops;
  public final SystemState state = new SystemState();
  public final Callers callers = new Callers(this);
  public final RefCleaner refCleaner;
  public final LostFutures lostFutures;
  public final Sharding sharding;
  public final SendCounts sendCounts = new SendCounts();

  /** Guards the facts of all outside code, so that one step can use references of several. */
  final Object outsideLock = new Object();

  /** Shared by the loops while the system closes, since their actors may save to one store. */
  final StopWindow.Progress stopProgress = new StopWindow.Progress();

  /**
   * The actors that {@code getOrSpawn} has made for the {@code stop()} of others while the system
   * closes, and their children.
   */
  public final Set<Address> lateKeys = ConcurrentHashMap.newKeySet();

  /** The mailbox capacities of the actors that have one. */
  final Map<Address, Integer> capacities = new ConcurrentHashMap<>();

  private @Nullable Remoting remoting;

  @SuppressWarnings("NullAway.Init") // see connect()
  private RemoteSpawning remoteSpawning;

  @SuppressWarnings("NullAway.Init")
  private SnapshotSink snapshotSink;

  @SuppressWarnings("NullAway.Init")
  private HoldContext holdContext;

  /** Says why the actor at an address or a key does not answer. */
  @SuppressWarnings("NullAway.Init")
  Function<Object, Future<String>> holdups;

  private volatile @Nullable Payloads payloads;

  public Node(Host host, DrlOptions options) {
    this.host = host;
    tracer = host.tracer();
    this.options = options;
    addresses = new Addresses(id, host.executors().size());
    types = new ActorTypes(options);
    monitor = new Monitor(host.vertx());
    refCleaner = new RefCleaner(options);
    lostFutures = new LostFutures(host.executors().get(0), refCleaner, options.isDebug());
    BatchInbox.registerCodec(host.vertx());
    loops = new ActorLoops(this);
    sharding = new Sharding(this);
  }

  /**
   * Gives the node its ways out, which need the node to be made. Called once, before any work.
   *
   * @param remoting null if the Vert.x instance is in no cluster
   */
  public void connect(
      @Nullable Remoting remoting,
      RemoteSpawning remoteSpawning,
      SnapshotSink snapshotSink,
      HoldContext holdContext,
      Function<Object, Future<String>> holdups) {
    this.holdups = holdups;
    this.holdContext = holdContext;
    this.remoting = remoting;
    this.remoteSpawning = remoteSpawning;
    this.snapshotSink = snapshotSink;
  }

  /** For callers that have an address on another node. */
  public Remoting remoting() {
    if (remoting == null) {
      throw new IllegalStateException("This Vert.x instance is not clustered.");
    }
    return remoting;
  }

  /** Why asks to a node fail, or null if it is not lost. */
  public @Nullable Throwable lossOf(long node) {
    return remoting == null ? null : remoting.lossOf(node);
  }

  RemoteSpawning remoteSpawning() {
    return remoteSpawning;
  }

  SnapshotSink snapshotSink() {
    return snapshotSink;
  }

  HoldContext holdContext() {
    return holdContext;
  }

  /** What users call this node. */
  public String name() {
    return Objects.requireNonNullElse(options.getNodeName(), Long.toHexString(id));
  }

  /** Made on first use, so that a single instance never loads the encoders. */
  public Payloads payloads() {
    Payloads made = payloads;
    return made != null ? made : makePayloads();
  }

  private synchronized Payloads makePayloads() {
    Payloads made = payloads;
    if (made == null) {
      made = new Payloads(new EventBusCodecs(host.vertx().eventBus()), sharding::keyRef);
      payloads = made;
    }
    return made;
  }

  /** Routes an envelope from any thread. An App from another node has a {@link Payload}. */
  public void post(Envelope envelope) {
    Address target = envelope.target();
    if (target.node() == id) {
      loops.of(target).accept(envelope);
    } else {
      remoting().send(envelope);
    }
  }

  /**
   * Runs one change to the facts of an actor, of outside code or of both, and waits for it. A
   * caller that is not on the actor's loop is a worker, which may block.
   *
   * @param actor the actor whose facts it touches, if any
   * @param outside whether it touches the facts of outside code
   */
  <T> T inOneStep(@Nullable ActorCell actor, boolean outside, Supplier<T> change) {
    Supplier<T> guarded =
        !outside
            ? change
            : () -> {
              synchronized (outsideLock) {
                return change.get();
              }
            };
    return actor == null ? guarded.get() : actor.loop.call(guarded);
  }
}
