package io.drl.vertx.sim;

import io.drl.vertx.StopCause;
import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Envelope.App;
import io.drl.vertx.codecs.NodeSet;
import io.drl.vertx.codecs.Payload;
import io.drl.vertx.codecs.Refob;
import io.drl.vertx.codecs.Snapshot;
import io.drl.vertx.impl.life.DeathWatch;
import io.drl.vertx.impl.life.WatchList;
import io.drl.vertx.impl.life.Watchers;
import io.drl.vertx.impl.protocol.Copy;
import io.drl.vertx.impl.protocol.DeferredApp;
import io.drl.vertx.impl.protocol.Loop;
import io.drl.vertx.impl.protocol.Party;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * A {@link Party} with the calls that user code can make, and with what the oracle knows of it. The
 * oracle's fields follow from what that code does, so that it need not trust the facts.
 */
final class Actor extends Party {
  final Node node;
  final EventLoop loop;

  /** Null for outside code. */
  final ActorLife life;

  final Watchers watchers = new Watchers();
  final WatchList watches = new WatchList();

  /** The copies that its code holds. */
  final List<Ref> refs = new ArrayList<>();

  /**
   * Those that its code cannot reach: in messages that wait, or kept for a restart or an answer.
   */
  final List<Ref> hidden = new ArrayList<>(0);

  /** Its asks, each with what follows if no answer comes. */
  final Map<Long, Runnable> pendingAsks = new LinkedHashMap<>(2);

  final Map<Actor, MessageRecord> latestRecords = new HashMap<>(2);

  /** The watches on it that keep their watchers, and have neither given a notice nor ended. */
  final List<Watch> watchedBy = new ArrayList<>(0);

  final List<Ticker> tickers = new ArrayList<>(0);

  /** Whether it stands for an {@code ActorVerticle}, whose watches on other nodes keep it. */
  boolean ofReleasedClass;

  /** Whether a weak hold on it has been given up. */
  boolean hasGivenUp;

  /** Whether a timer or a held future keeps it awake. */
  boolean held = true;

  /** Whether that is a timer or a server, and not a future that will soon be done. */
  boolean holdsForLong;

  /** Whether it has a capacity, and so takes messages only with their senders. */
  boolean bounded;

  boolean changed = true;
  boolean hasSnapshot;

  /** Whether it has begun to stop, and whether it was awake then, or was collected. */
  boolean stopped;

  boolean stoppedAwake;
  boolean collected;
  boolean gone;

  /** The oracle's latest search that reached this actor. */
  int reachedIn;

  private final World world;
  private long asks;

  Actor(EventLoop loop, Address address, NodeSet exiled, boolean outside) {
    super(address, loop.node, exiled);
    this.node = loop.node;
    this.world = node.world;
    this.loop = loop;
    life = outside ? null : new ActorLife(this);
  }

  @Override
  protected Loop loop() {
    return life == null ? null : loop;
  }

  @Override
  public boolean isStopping() {
    return life == null ? stopped : life.cause() != null;
  }

  @Override
  protected boolean awaitsAnswer(long ask) {
    return pendingAsks.containsKey(ask);
  }

  @Override
  protected boolean needsSenders() {
    return bounded;
  }

  @Override
  public void settle() {
    if (life != null) {
      life.settle();
      world.oracle.settled(this);
    }
  }

  boolean isRoot() {
    return address().isRoot();
  }

  /** Whether its code may yet run and use its references, with no further message. */
  boolean isAwake() {
    if (stopped) {
      return stoppedAwake && life != null && life.mayStillAct();
    }
    return isRoot() || life.hasWork();
  }

  boolean hasWeakHold() {
    return !isRoot()
        && !stopped
        && (!tickers.isEmpty()
            || node.watchesOf(this).stream().anyMatch(Watch::spansNodes)
            || node.holder.keys.stream()
                .anyMatch(key -> key.actor == this && !key.held.isReleased()));
  }

  Stream<Actor> acquaintances() {
    Stream<Actor> watchers = watchedBy.stream().map(watch -> watch.watcher);
    return Stream.concat(
        watchers, Stream.concat(refs.stream(), hidden.stream()).map(ref -> ref.actor));
  }

  // ---- What user code can do while the actor is awake

  Ref self() {
    Ref ref = new Ref(this, 0);
    ref.self(this);
    return keep(ref);
  }

  /** Spawns a child on a loop of this node, with copies of some refobs as its argument. */
  Ref spawn(int childLoop, List<Ref> argument) {
    Actor child = node.newActor(childLoop, false, false);
    world.trace(this, "spawns", child);
    if (child.life.restarts) {
      child.life.argument = child.give(argument);
      child.hidden.addAll(child.life.argument);
    }
    child.give(argument).forEach(child::keep);
    Ref ref = new Ref(child, 0);
    ref.spawn(this, child);
    child.loop.post(child.life::start);
    return keep(ref);
  }

  /** Gives this actor copies with no message, as for a spawn argument. */
  List<Ref> give(List<Ref> sources) {
    Refs transfer = Refs.of(sources);
    transfer.deliverTo(this, transfer.create(address()));
    transfer.copies().forEach(copy -> world.oracle.acquired(this, copy));
    return transfer.copies();
  }

  /** Gives the root of this node its own copy of a refob. */
  void share(Ref using) {
    node.root.activate(using.create(node.root.address()));
  }

  /** A refob to a root, which takes nothing but its address. */
  Ref reach(Actor root) {
    Ref ref = new Ref(root, 0);
    ref.reach(this);
    return keep(ref);
  }

  Ref activate(Refob refob) {
    Ref ref = new Ref(world.actor(refob.target()), refob.ask());
    world.oracle.acquired(this, ref);
    ref.activate(this, refob);
    return keep(ref);
  }

  void tell(Ref via, List<Ref> carried) {
    tell(via, carried, null);
  }

  /** Sends a message. A handler is the library's code at the receiver, and gets the copies. */
  void tell(Ref via, List<Ref> using, Consumer<List<Ref>> handler) {
    Refs carried = Refs.of(using);
    MessageRecord message = new MessageRecord(this, via.actor, via.askId(), carried, handler);
    world.trace(this, "sends", message);
    Payload payload = world.oracle.sent(message);
    Party receiver = life != null && life.isAwake() ? via.deferredReceiver(this) : null;
    if (receiver != null && using.isEmpty()) {
      via.sendDeferred(loop, receiver, payload);
    } else if (receiver != null && using.size() == 1 && using.get(0).isDeferrableBy(this)) {
      via.sendDeferred(loop, receiver, payload, using.get(0), carried.copy(0));
    } else {
      via.send(payload, using.isEmpty() ? null : carried);
    }
    if (via.isReply()) {
      release(via);
    }
  }

  /** Asks, and returns the ask's number. The reply refob is the first that the request carries. */
  long ask(Ref via, List<Ref> carried, Consumer<List<Ref>> handler, Runnable unanswered) {
    pendingAsks.put(++asks, unanswered);
    Ref replyTo = new Ref(this, asks);
    replyTo.self(this);
    List<Ref> all = new ArrayList<>(carried);
    all.add(0, replyTo);
    tell(via, all, handler);
    replyTo.releaseNow();
    return asks;
  }

  void ask(Ref via, List<Ref> carried, Consumer<List<Ref>> handler) {
    ask(via, carried, handler, () -> {});
  }

  /** Also stands for the JVM's finding a handle unreachable. A second call does nothing. */
  void release(Ref ref) {
    world.trace(this, "releases", ref);
    refs.remove(ref);
    (ref.heir != null && world.random.percent(50) ? ref.heir : ref).releaseNow();
  }

  /** Ends an ask without its answer, if it is pending. */
  void failAsk(long ask) {
    Runnable unanswered = pendingAsks.remove(ask);
    if (unanswered != null) {
      loop.post(
          () -> {
            unanswered.run();
            settle();
          });
    }
  }

  /** Stands for {@code stopSelf()}, and for an undeployment. */
  void stop() {
    life.stop(StopCause.STOPPED);
  }

  Ref keep(Ref ref) {
    world.oracle.keeping(this, ref);
    world.totals.deferred += ref.isDeferred() ? 1 : 0;
    refs.add(ref);
    return ref;
  }

  /** Takes one copy away from user code. */
  Ref hide(Ref ref) {
    refs.remove(ref);
    hidden.add(ref);
    return ref;
  }

  Ref reveal(Ref ref) {
    hidden.remove(ref);
    return keep(ref);
  }

  // ---- What the runtime's timers do

  /** Lists a refob if it is deferred, and says whether it was. */
  boolean list(Ref ref) {
    boolean deferred = ref.isDeferred();
    if (deferred) {
      world.trace(this, "lists", ref);
      world.totals.listed++;
      ref.list();
      world.oracle.keeping(this, ref);
    }
    return deferred;
  }

  /** Lists every deferred refob that it holds, and says whether there was any. */
  boolean listAll() {
    boolean any = false;
    for (int i = 0; i < refs.size(); i++) {
      any |= list(refs.get(i));
    }
    for (int i = 0; i < hidden.size(); i++) {
      any |= list(hidden.get(i));
    }
    return any;
  }

  /** Has an heir take the place of a deferred copy, as for a busy spawner's child. */
  void move(Ref ref) {
    if (ref.isDeferred() && ref.heir == null) {
      world.totals.moved++;
      ref.heir = new Copy(ref.target);
      ref.moveTo(ref.heir);
    }
  }

  /** Publishes a snapshot, or withdraws the last if it takes none. */
  void publish() {
    Snapshot snapshot = snapshot();
    if (snapshot != null) {
      hasSnapshot = true;
      node.detector.put(snapshot);
    } else {
      withdraw();
    }
    changed = false;
  }

  /** For an actor that stops or stays awake. The heuristic is held up by its old snapshot. */
  void withdraw() {
    if (hasSnapshot) {
      hasSnapshot = false;
      node.detector.withdraw(address());
    }
  }

  /** The runtime would only log a verdict that is turned down, but no such verdict may come. */
  void verdict(long handled) {
    if (!isStopping() && !life.collect(handled)) {
      throw new Violation(Violation.Kind.UNSAFE, this + " has changed since its fatal snapshot");
    }
  }

  // ---- Messages

  /** The record is null for the notice of a watch. */
  void arrive(App app, MessageRecord message, Refs carried) {
    if (!wants(app)) {
      refuse(app, carried);
    } else {
      pendingAsks.remove(app.via().ask());
      receive(app, carried);
      accept(message != null ? message : app.payload());
    }
    settle();
  }

  void arrive(DeferredApp app) {
    world.trace(this, "gets", app);
    MessageRecord message = world.oracle.arrived(app.payload());
    if (receive(app)) {
      accept(message);
      settle();
    }
  }

  /** Takes a tick or a notice that came along no refob. */
  void acceptUncounted(Object item) {
    world.holdOracle.gotUncounted(this);
    woken();
    life.add(item);
    settle();
  }

  private void woken() {
    for (DeathWatch.Notice kept : watches.takeKept()) {
      world.totals.noticesKept++;
      life.add(kept);
    }
    world.holdOracle.woken(this);
  }

  private void accept(Object item) {
    woken();
    world.watchOracle.woken(this);
    if (!(item instanceof MessageRecord message)) {
      world.totals.noticesCounted++;
      life.add(item);
      return;
    }
    List<Ref> copies = message.carried.copies();
    copies.forEach(copy -> world.oracle.acquired(this, copy));
    if (life == null || message.ask != 0 || (isRoot() && message.handler != null)) {
      copies.forEach(this::keep);
      held |= !stopped; // for the callback of the ask
      if (message.handler != null) {
        message.handler.accept(copies);
      }
    } else {
      hidden.addAll(copies);
      life.add(message);
    }
  }

  @Override
  public String toString() {
    return address().toString();
  }
}
