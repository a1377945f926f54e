package io.drl.vertx.impl.actor;

import io.drl.vertx.StopCause;
import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Envelope;
import io.drl.vertx.codecs.Envelope.App;
import io.drl.vertx.codecs.Envelope.Release;
import io.drl.vertx.codecs.Envelope.Watch;
import io.drl.vertx.codecs.NodeSet;
import io.drl.vertx.codecs.Payload;
import io.drl.vertx.impl.cleaner.AnchorPhantom;
import io.drl.vertx.impl.cleaner.RefCleaner;
import io.drl.vertx.impl.cleaner.YoungRefs;
import io.drl.vertx.impl.host.OutOfLine;
import io.drl.vertx.impl.life.Watchers;
import io.drl.vertx.impl.loop.Addresses;
import io.drl.vertx.impl.loop.Dispatcher;
import io.drl.vertx.impl.loop.PeriodicTimers;
import io.drl.vertx.impl.monitoring.Backlog;
import io.drl.vertx.impl.monitoring.BacklogWarning;
import io.drl.vertx.impl.protocol.DeferredApp;
import io.drl.vertx.impl.protocol.FailedActors;
import io.drl.vertx.impl.protocol.KeyedTable;
import io.drl.vertx.impl.protocol.KnowledgeSet;
import io.drl.vertx.impl.protocol.Loop;
import io.drl.vertx.impl.protocol.ProtocolContext;
import io.drl.vertx.impl.protocol.Transfer;
import io.drl.vertx.impl.verticle.TurnCost;
import io.vertx.core.Future;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The actors of one event loop, and the way of envelopes to and from them. Owned by that loop,
 * except where a method says otherwise.
 */
public final class ActorLoop extends Dispatcher implements ProtocolContext, Loop {

  /** A prime, so that actors which take turns are all sampled. */
  private static final int SAMPLED_ONE_IN = 127;

  public final Node node;

  public final OutsideOwner outside;

  public final SnapshotSchedule snapshots;
  public final YoungRefs<ActorRefImpl<?>> youngRefs;

  final Anchoring anchoring = new Anchoring();
  public final UntrackedRefs untrackedRefs;
  public final LocalSearch localSearch = new LocalSearch(this);
  final AskDeadlines askDeadlines;
  final StuckMessages stuckMessages = new StuckMessages(this);
  final PeriodicTimers periodicTimers = new PeriodicTimers(this);

  private NodeSet exiled = NodeSet.EMPTY;

  /** Messages in the mailboxes of starting and worker actors. Only {@link Mailbox} changes it. */
  int waiting;

  /** Turns and stops that are under way. Only a cell and its life change it. */
  int unfinished;

  /** How many envelopes this loop has handled. */
  private long handled;

  private final KeyedTable<RefobOwner> owners = new KeyedTable<>();

  /** The actors that have a mailbox now. */
  final Set<ActorCell> withMailbox = new LinkedHashSet<>();

  private final BacklogWarning backlogWarning;
  private final Addresses.Serials serials;

  private final FailedActors failed = new FailedActors();
  private long delivered;
  private int untilSample;
  private @Nullable ShutdownStep shutdown;

  ActorLoop(Node node, int index, Dispatcher[] peers) {
    super(node.host, node.id, index, peers);
    this.node = node;
    serials = node.addresses.new Serials();
    snapshots = new SnapshotSchedule(this);
    askDeadlines = new AskDeadlines(executor, Ask.untilNearlyDue(node.options.getAskTimeout()));
    untrackedRefs = new UntrackedRefs(this, peers.length);
    youngRefs = new YoungRefs<>(executor, this::queued, anchoring);
    outside = OutsideOwner.on(this, node.addresses.make(serials.next(), index, true));
    owners.add(outside);
    backlogWarning = new BacklogWarning(executor, () -> backlogs(cell -> cell.capacity() == 0));
  }

  @Override
  public long backlog() {
    return queued() + (long) waiting;
  }

  @Override
  protected long referencesMade() {
    return node.refCleaner.paced.made();
  }

  @Override
  protected boolean watchHeap() {
    untrackedRefs.watchHeap();
    return node.refCleaner.paced.watchHeap();
  }

  /** The time at which a call of an actor begins if it is to be measured, or else 0. */
  long beginSample(TurnCost cost) {
    if (--untilSample > 0 && !cost.isUnknown() && !hasSlowItems()) {
      return 0;
    }
    untilSample = untilSample > 0 ? untilSample : SAMPLED_ONE_IN;
    return System.nanoTime();
  }

  /** The messages that wait for each of some actors, in its mailbox and in the loop's queue. */
  public List<Backlog> backlogs(Predicate<ActorCell> included) {
    Map<Address, Long> counts = queuedByTarget(ActorLoop::receiverOf);
    withMailbox.forEach(cell -> counts.merge(cell.address(), (long) cell.mailboxSize(), Long::sum));
    List<Backlog> backlogs = new ArrayList<>();
    counts.forEach(
        (address, waiting) -> {
          ActorCell cell = actorAt(address);
          if (cell != null && waiting > 0 && !cell.type.hidden && included.test(cell)) {
            backlogs.add(new Backlog(address, cell.type.name, waiting));
          }
        });
    return backlogs;
  }

  private static @Nullable Address receiverOf(Object work) {
    if (work instanceof DeferredApp app) {
      return app.target().address();
    }
    return work instanceof App app ? app.target() : null;
  }

  /** Adds the owner of this node's keys. */
  public OutsideOwner addKeyHolder(Function<Address, String> keyOf) {
    OutsideOwner holder =
        OutsideOwner.forKeys(this, node.addresses.make(serials.next(), index, true), keyOf);
    owners.add(holder);
    return holder;
  }

  /** Making garbage faster than it can be found would only fill the heap. */
  @Override
  protected boolean mayRun() {
    return !node.snapshotSink().isBehind();
  }

  /** Has each owner of this loop purge some lost nodes, and each later one too. */
  public Future<Void> purge(NodeSet lost) {
    exiled = exiled.union(lost);
    failed.purge(lost);
    return forEachOwner(
        owner -> {
          owner.dropWatchers(lost);
          owner.purge(lost);
        });
  }

  /** The lost nodes that this loop has purged. */
  public NodeSet exiled() {
    return exiled;
  }

  /** A number that grows with every envelope handled and every snapshot taken. */
  public long activity() {
    return handled + snapshots.taken();
  }

  /** Whether work waits, or a worker's turn or a stop is under way. */
  public boolean isBusy() {
    return unfinished > 0 || backlog() > 0 || hasBackgroundTasks();
  }

  @Override
  public long node() {
    return node.id;
  }

  @Override
  public long nextSerial() {
    return serials.next();
  }

  @Override
  public void post(Envelope envelope) {
    Address target = envelope.target();
    if (target.node() != node.id) {
      node.remoting().send(envelope);
    } else if (node.addresses.loopOf(target) == index) {
      enqueue(envelope);
    } else {
      pass(node.loops.of(target), envelope);
    }
  }

  @Override
  public void unanswerable(KnowledgeSet asker, long ask) {
    RefobOwner owner = owners.get(node.id, asker.address().serial());
    if (owner != null) {
      owner.unanswerable(ask);
    }
  }

  @Override
  public boolean hosts(Address address) {
    return address.node() == node.id
        && node.addresses.loopOf(address) == index
        && !Addresses.isShard(address);
  }

  @Override
  public void enqueue(DeferredApp message) {
    addLast(message);
  }

  /** Lists the deferred refobs that this loop's actors have now. Completes on the loop. */
  public Future<Void> listDeferred() {
    youngRefs.trackAll(); // first, or a child's handle could be deferred anew behind the listing
    List<Future<Void>> listings = new ArrayList<>();
    return untrackedRefs
        .trackAll()
        .compose(
            tracked ->
                forEach(
                    anchoring.spawners(), spawner -> listings.add(anchoring.listChildren(spawner))))
        .compose(begun -> Future.join(listings))
        .andThen(listed -> trackAllNow())
        .mapEmpty();
  }

  /** Has the cleaner track each handle of this loop's actors, in one piece. */
  public void trackAllNow() {
    youngRefs.trackAll();
    untrackedRefs.trackAllNow();
  }

  /**
   * Releases what the JVM has found on this loop, without waiting for it to be queued. The search
   * is in one piece, since the heap may be full. It is far shorter than the collection that came
   * before.
   */
  public Future<Void> releaseFound() {
    return forEach(found(), AnchorPhantom::releaseFound);
  }

  /** The same in one piece, for a heap that is full. */
  void releaseFoundNow() {
    found().forEach(AnchorPhantom::releaseFound);
    untrackedRefs.giveWay();
  }

  private List<AnchorPhantom> found() {
    List<AnchorPhantom> found = new ArrayList<>();
    for (RefobOwner owner : owners.toList()) {
      owner.perform(() -> RefCleaner.addFound(owner, found));
    }
    return found;
  }

  Future<Void> forEachOwner(Consumer<RefobOwner> action) {
    return forEach(owners.toList(), action);
  }

  /** The owner at a local address, or null if it has stopped. */
  public @Nullable RefobOwner find(Address address) {
    RefobOwner owner = owners.get(address.node(), address.serial());
    if (owner == null) {
      // An outside reference can get here by a shortcut while its target's start is on the bus.
      catchUp();
      owner = owners.get(address.node(), address.serial());
    }
    return owner;
  }

  @Override
  public @Nullable ActorCell actorAt(Address address) {
    return owners.get(address.node(), address.serial()) instanceof ActorCell cell ? cell : null;
  }

  void add(ActorCell cell) {
    owners.add(cell);
    if (!exiled.isEmpty()) {
      cell.facts.purge(exiled);
    }
    if (shutdown != null) {
      shutdown.added(cell);
    }
  }

  void remove(ActorCell cell) {
    catchUp(); // a watch that began while the actor lived must learn its cause
    owners.remove(cell);
    anchoring.remove(cell);
    untrackedRefs.remove(cell);
    if (cell.mailbox() != null) {
      withMailbox.remove(cell);
    }
    if (cell.capacity() > 0) {
      node.capacities.remove(cell.address());
    }
    if (cell.life.cause() == StopCause.FAILED) {
      failed.add(cell.facts, cell.failure());
    }
    if (shutdown != null) {
      shutdown.removed(cell);
    }
  }

  /** Calls the watcher on this loop when a local actor stops, or at once if it has. */
  public void watch(Address actor, Consumer<StopCause> watcher) {
    RefobOwner owner = find(actor);
    if (owner == null) {
      StopCause cause = failed.contains(actor) ? StopCause.FAILED : StopCause.UNKNOWN;
      enqueue(() -> watcher.accept(cause));
    } else {
      owner.watch(watcher);
    }
  }

  void unwatch(Address actor, Consumer<StopCause> watcher) {
    RefobOwner owner = find(actor);
    if (owner != null) {
      owner.unwatch(watcher);
    }
  }

  /** Stops the actors that match, now or when they start, and completes when those are gone. */
  public Future<Void> shutDown(Predicate<ActorCell> included) {
    ShutdownStep step = ShutdownStep.begin(this, owners.toList(), included);
    shutdown = step;
    return step.done();
  }

  /** Completes when each mailbox has handled what it holds now, or its actor has been given up. */
  public Future<Void> drainMailboxes() {
    List<Future<Void>> drained = new ArrayList<>();
    return waiting == 0
        ? Future.succeededFuture()
        : forEachOwner(
                owner -> {
                  if (owner instanceof ActorCell cell && cell.mailbox() != null) {
                    drained.add(Patience.drainMailbox(cell));
                  }
                })
            .compose(marked -> Future.join(drained).mapEmpty());
  }

  /** How many application messages have reached this loop. */
  public long delivered() {
    return delivered;
  }

  public Future<Void> close() {
    snapshots.cancelTimer();
    askDeadlines.close();
    stuckMessages.close();
    trackAllNow();
    return closeInbox();
  }

  @Override
  protected void handle(Object work) {
    if (work instanceof DeferredApp message) {
      countDelivery();
      ((ActorCell) message.target()).deliver(message);
    } else if (work instanceof App message) {
      deliver(message);
    } else if (work instanceof Release release) {
      control(release, release.target());
    } else if (work instanceof Runnable task) {
      executor.leave();
      OutOfLine.run(task);
    } else if (work instanceof Watch watch) {
      watch(watch.target(), new Watchers.Remote(watch, this));
    } else {
      control((Envelope) work, ((Envelope) work).target());
    }
  }

  private void countDelivery() {
    handled++;
    if ((++delivered & 63) == 0 && backlog() >= BacklogWarning.LONG) {
      backlogWarning.suspect();
    }
  }

  private void deliver(App message) {
    countDelivery();
    if (Addresses.isShard(message.target()) && node.sharding.arrive(this, message)) {
      return;
    }
    RefobOwner target = find(message.target());
    boolean queued = false;
    try {
      if (target == null) {
        deadLetter(message);
      } else {
        queued = target.deliver(message);
      }
    } finally {
      if (!queued && message.payload() instanceof Payload) {
        node.remoting().handled(message);
      }
    }
  }

  /** Takes a message for an actor that is gone. */
  private void deadLetter(App message) {
    Throwable failure = failed.failureOf(message.target());
    failed.refuse(message);
    App rest =
        Undelivered.fail(node, message, DeadLetters.stopped(failure), DeadLetters.causeOf(failure));
    Transfer.discard(RefTransfer.in(message.payload()), rest.carried(), this);
    DeadLetters.report(node, message, DeadLetters.STOPPED, false);
  }

  private void control(Envelope envelope, Address address) {
    handled++;
    RefobOwner target = find(address);
    if (target != null) {
      target.control(envelope);
    } else {
      failed.control(envelope);
    }
  }
}
