package io.drl.vertx.impl.actor;

import io.drl.vertx.StopCause;
import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Envelope;
import io.drl.vertx.codecs.Envelope.App;
import io.drl.vertx.codecs.Envelope.Release;
import io.drl.vertx.codecs.Envelope.Watch;
import io.drl.vertx.codecs.NodeSet;
import io.drl.vertx.impl.loop.Addresses;
import io.drl.vertx.impl.loop.Dispatcher;
import io.drl.vertx.impl.protocol.KeyedTable;
import io.drl.vertx.impl.protocol.KnowledgeSet;
import io.drl.vertx.impl.protocol.ProtocolContext;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The actors of one event loop, and the way of envelopes to and from them. Owned by that loop,
 * except where a method says otherwise.
 */
public final class ActorLoop extends Dispatcher implements ProtocolContext {

  public final Node node;

  public final OutsideOwner outside;

  public final SnapshotSchedule snapshots;
  public final YoungRefs youngRefs;

  private NodeSet exiled = NodeSet.EMPTY;

  /** Messages in the mailboxes of starting and worker actors. Only {@link Mailbox} changes it. */
  int waiting;

  /** Turns and stops that are under way. Only {@link ActorCell} changes it. */
  int unfinished;

  /** How many envelopes this loop has handled. */
  private long handled;

  private final KeyedTable<RefobOwner> owners = new KeyedTable<>();
  private final Addresses.Serials serials;

  private @Nullable Promise<Void> emptied;

  ActorLoop(Node node, int index, Dispatcher[] peers) {
    super(node.host, node.id, index, peers);
    this.node = node;
    serials = node.addresses.new Serials();
    snapshots = new SnapshotSchedule(this);
    youngRefs = new YoungRefs(executor, node.refCleaner);
    outside = OutsideOwner.on(this, node.addresses.make(serials.next(), index, true));
    owners.add(outside);
  }

  @Override
  public long backlog() {
    return queued() + (long) waiting;
  }

  /** Making garbage faster than it can be found would only fill the heap. */
  @Override
  protected boolean mayRun() {
    return !node.snapshotSink().isBehind();
  }

  /** Has each owner of this loop purge some lost nodes, and each later one too. */
  public Future<Void> purge(NodeSet lost) {
    exiled = exiled.union(lost);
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
    return unfinished > 0 || backlog() > 0;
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

  void add(ActorCell cell) {
    owners.add(cell);
    if (!exiled.isEmpty()) {
      cell.facts.purge(exiled);
    }
    if (node.state.isClosing()) {
      cell.stop(StopCause.SHUTDOWN);
    }
  }

  void remove(ActorCell cell) {
    catchUp(); // a watch that began while the actor lived must learn its cause
    owners.remove(cell);
    checkEmptied();
  }

  /** Calls the watcher on this loop when a local actor stops, or at once if it has. */
  void watch(Address actor, Consumer<StopCause> watcher) {
    RefobOwner owner = find(actor);
    if (owner == null) {
      enqueue(() -> watcher.accept(StopCause.UNKNOWN));
    } else {
      owner.watch(watcher);
    }
  }

  /** Stops every actor, and completes when all are gone. */
  public Future<Void> stopActors() {
    Promise<Void> done = Promise.promise();
    emptied = done;
    forEachOwner(
        owner -> {
          if (owner instanceof ActorCell cell) {
            cell.stop(StopCause.SHUTDOWN);
          }
        });
    checkEmptied();
    return done.future();
  }

  public Future<Void> close() {
    snapshots.cancelTimer();
    youngRefs.trackAll();
    return closeInbox();
  }

  private void checkEmptied() {
    if (emptied != null && owners.size() == 1) {
      emptied.tryComplete();
    }
  }

  @Override
  protected void handle(Object work) {
    if (work instanceof App message) {
      deliver(message);
    } else if (work instanceof Release release) {
      control(release, release.target());
    } else if (work instanceof Runnable task) {
      executor.leave();
      task.run();
    } else if (work instanceof Watch watch) {
      watch(watch.target(), new RemoteWatcher(node, watch));
    } else {
      control((Envelope) work, ((Envelope) work).target());
    }
  }

  private void deliver(App message) {
    handled++;
    RefobOwner target = find(message.target());
    if (target == null) {
      deadLetter(message);
    } else {
      target.deliver(message);
    }
  }

  void deadLetter(App message) {
    KnowledgeSet.discard(message, this);
    DeadLetters.report(node, message, "The actor has stopped.", false);
  }

  private void control(Envelope envelope, Address address) {
    handled++;
    RefobOwner target = find(address);
    if (target != null) {
      target.control(envelope);
    }
  }
}
