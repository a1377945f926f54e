package io.drl.vertx.impl.runtime;

import io.drl.vertx.ActorStop;
import io.drl.vertx.DeadLetter;
import io.drl.vertx.DrlOptions;
import io.drl.vertx.DrlStatistics;
import io.drl.vertx.NodeLoss;
import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Envelope;
import io.drl.vertx.codecs.Envelope.App;
import io.drl.vertx.codecs.NodeSet;
import io.drl.vertx.codecs.Payload;
import io.drl.vertx.impl.detection.Aggregator;
import io.drl.vertx.impl.flight.Flight;
import io.drl.vertx.impl.host.Berth;
import io.drl.vertx.impl.host.EventBusCodecs;
import io.drl.vertx.impl.host.Host;
import io.drl.vertx.impl.payload.Payloads;
import io.drl.vertx.impl.protocol.Facts;
import io.drl.vertx.impl.remote.Cluster;
import io.vertx.core.Closeable;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.json.JsonObject;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One open actor system: its loops, its aggregator, and the routes between them. Thread-safe. */
public final class Node {
  static final System.Logger LOG = System.getLogger("io.drl.vertx");

  /** The incarnation: random and new each time a system opens, and never 0. */
  final long id = new SecureRandom().nextLong() | Long.MIN_VALUE;

  /** Guards the facts of all outside code, so that one step can use references of several. */
  final Object outsideLock = new Object();

  final Host host;
  final DrlOptions options;
  final Addresses addresses;
  final Counters counters;
  final Feed<DeadLetter> deadLetters;
  final Feed<ActorStop> stops;
  final Feed<NodeLoss> losses;
  final ActorFactories factories = new ActorFactories();
  final Tripwires tripwires = new Tripwires();
  final AggregatorVerticle aggregator;
  final Remote remote;
  final LocalSystem system;
  final Loop[] loops;

  /** Places the children of code that is on no event loop. Guarded by itself. */
  final Placer offLoopPlacer;

  private final Closeable closeHook = done -> close().onComplete(done);
  private final AtomicBoolean closing = new AtomicBoolean();
  private final Set<Promise<Void>> cutShort = ConcurrentHashMap.newKeySet();
  private final Promise<Void> closed = Promise.promise();
  private volatile @Nullable Payloads payloads;

  Node(Host host, DrlOptions options) {
    this.host = host;
    this.options = options;
    loops = new Loop[host.lanes().size()];
    addresses = new Addresses(id, loops.length);
    counters = new Counters(options);
    deadLetters = new Feed<>(host.vertx());
    stops = new Feed<>(host.vertx());
    losses = new Feed<>(host.vertx());
    offLoopPlacer = new Placer(loops);
    Inbox.registerCodec(host.vertx());
    aggregator = new AggregatorVerticle(this);
    Arrays.setAll(loops, index -> new Loop(this, index));
    system = new LocalSystem(this);
    remote = host.vertx().isClustered() ? new Cluster(this, host, options) : new Alone(id, name());
  }

  void open() {
    tripwires.start();
    aggregator.open();
    Spawning.porter(this);
    if (host.vertx().isClustered()) {
      payloads().register(Porter.Request.class);
    }
    remote.open();
    Runnable endSampling = Flight.sample(name(), this::statistics);
    closed.future().onComplete(ignored -> endSampling.run());
    if (!host.addCloseHook(closeHook)) {
      close();
    }
  }

  public long id() {
    return id;
  }

  /** What users call this node. */
  public String name() {
    return Objects.requireNonNullElse(options.getNodeName(), Long.toHexString(id));
  }

  /** Made on first use, so that a single instance never loads the encoders. */
  Payloads payloads() {
    Payloads made = payloads;
    return made != null ? made : makePayloads();
  }

  private synchronized Payloads makePayloads() {
    Payloads made = payloads;
    if (made == null) {
      made = new Payloads(new EventBusCodecs(host.vertx().eventBus()));
      payloads = made;
    }
    return made;
  }

  boolean isClosing() {
    return closing.get();
  }

  boolean isClosed() {
    return closed.future().isComplete();
  }

  void requireOpen(String call) {
    if (isClosing()) {
      throw new IllegalStateException(call + " was called after the actor system began to close.");
    }
  }

  /** Completes a job early if the system closes, since the threads that it needs then end. */
  void whenClosing(Promise<Void> job) {
    cutShort.add(job);
    job.future().onComplete(ignored -> cutShort.remove(job));
    if (isClosing()) {
      job.tryComplete();
    }
  }

  Loop loopOf(Address local) {
    return loops[addresses.loopOf(local)];
  }

  /** The actor of this node that the calling code runs in, awake or not. */
  @Nullable Cell currentActor() {
    return Berth.currentTenant() instanceof Cell cell && cell.loop.node == this ? cell : null;
  }

  /** Who owns the references that a call makes: the calling actor, which must be awake, if any. */
  Owner caller(String call) {
    Cell actor = currentActor();
    if (actor == null) {
      return outside();
    }
    actor.requireAwake(call);
    return actor;
  }

  /** Outside code, as an owner on the caller's event loop, so that answers need no extra hop. */
  Outside outside() {
    return isClosed()
        ? loops[0].outside
        : loops[host.laneOf(host.vertx().getOrCreateContext())].outside;
  }

  /** Moves an outcome to the caller's context, where Vert.x users expect their callbacks. */
  <T> Future<T> toCaller(Future<T> outcome) {
    if (isClosed()) {
      return outcome;
    }
    Promise<T> promise = host.promise();
    outcome.onComplete(promise);
    return promise.future();
  }

  /** The same, and holds the caller until then if it is an actor, which must be awake. */
  <T> Future<T> forCaller(Owner caller, Future<T> outcome, String kind) {
    return caller instanceof Cell actor ? Hold.start(actor, outcome, kind) : toCaller(outcome);
  }

  /** The calling actor if it is awake, or else outside code. */
  Owner awakeCaller() {
    Cell actor = currentActor();
    return actor != null && actor.isAwakeHere() ? actor : outside();
  }

  /** Tells the listeners that a node is lost. */
  public void report(NodeLoss loss) {
    Flight.nodeLost(loss);
    losses.publish(loss);
  }

  /** Routes an envelope from any thread. An App from another node has a {@link Payload}. */
  public void post(Envelope envelope) {
    Address target = envelope.target();
    if (target.node() == id) {
      loopOf(target).accept(envelope);
    } else {
      remote.send(envelope);
    }
  }

  /**
   * Reports a message as a dead letter.
   *
   * @param release whether to release the refobs that it carries, which is right only if no other
   *     node can have seen them
   */
  public void undeliverable(App message, String reason, boolean release) {
    if (release) {
      Facts.discard(message, loops[0].outside);
    }
    Object content = deadLetters.isObserved() ? Transfer.peek(this, message) : null;
    deadLetter(message.target(), content, reason);
  }

  void deadLetter(Address target, @Nullable Object message, String reason) {
    Flight.deadLetter(target, reason);
    counters.deadLetters.increment();
    if (deadLetters.isObserved()) {
      deadLetters.publish(new Undelivered(target.toString(), message, reason));
    }
  }

  /** Runs a task on the aggregator's thread, in order; detection and gossip follow it. */
  public void withAggregator(Consumer<Aggregator> task) {
    aggregator.submit(task);
  }

  /** Has every owner send its Adopts, behind all that was posted so far. */
  public Future<Void> adopt(NodeSet lost) {
    return forEachOwner(owner -> owner.perform(() -> owner.facts.sendAdopts(lost)));
  }

  /** Has every target purge the lost nodes, behind all that was posted so far. */
  public Future<Void> purge(NodeSet lost) {
    // The Adopts of local owners may still be in another loop's queue.
    return barrier()
        .compose(
            adopted ->
                onEveryLoop(
                    loop -> {
                      loop.exiled = loop.exiled.union(lost);
                      return loop.forEachOwner(
                          owner -> {
                            owner.dropWatchers(lost);
                            owner.purge(lost);
                          });
                    }));
  }

  /** Fails the pending asks to a lost node. */
  public Future<Void> failAsksTo(long lost, Throwable cause) {
    return forEachOwner(owner -> owner.failAsks(target -> target.node() == lost, cause));
  }

  /** Runs an action for each actor and each outside owner, on its loop, a slice at a time. */
  Future<Void> forEachOwner(Consumer<Owner> action) {
    return onEveryLoop(loop -> loop.forEachOwner(action));
  }

  /** Completes when each loop has handled all that was posted to it before. */
  Future<Void> barrier() {
    return onEveryLoop(loop -> Future.succeededFuture());
  }

  /** Starts a job on each loop, behind all that was posted so far, and waits for them all. */
  Future<Void> onEveryLoop(Function<Loop, Future<Void>> job) {
    List<Future<Void>> jobs = new ArrayList<>();
    for (Loop loop : loops) {
      Promise<Void> done = Promise.promise();
      loop.inbox.add((Runnable) () -> job.apply(loop).onComplete(done));
      jobs.add(done.future());
    }
    return Future.join(jobs).mapEmpty();
  }

  DrlStatistics statistics() {
    JsonObject numbers = counters.toJson();
    numbers.put("mailboxBacklog", Arrays.stream(loops).mapToLong(Loop::backlog).sum());
    numbers.put("detectionWork", aggregator.work());
    remote.addStatistics(numbers);
    return new DrlStatistics(numbers);
  }

  Future<Void> close() {
    if (closing.compareAndSet(false, true)) {
      cutShort.forEach(Promise::tryComplete);
      onEveryLoop(Loop::stopActors)
          // What the actors sent from stop() arrives before outside code is cut off.
          .eventually(this::barrier)
          .eventually(() -> onEveryLoop(loop -> loop.outside.close()))
          .eventually(this::barrier)
          .eventually(remote::close)
          .eventually(aggregator::close)
          .eventually(() -> onEveryLoop(Loop::close))
          .onComplete((ignored, failure) -> finishClosing(failure));
    }
    return closed.future();
  }

  private void finishClosing(@Nullable Throwable failure) {
    tripwires.stop();
    deadLetters.end();
    stops.end();
    losses.end();
    host.removeCloseHook(closeHook);
    OpenSystems.closed(this);
    closed.complete(null, failure);
  }

  private record Undelivered(String target, @Nullable Object message, String reason)
      implements DeadLetter {}
}
