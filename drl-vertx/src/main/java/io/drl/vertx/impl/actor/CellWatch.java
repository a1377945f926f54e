package io.drl.vertx.impl.actor;

import io.drl.vertx.ActorRef;
import io.drl.vertx.StopCause;
import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.TrialMessage;
import io.drl.vertx.impl.host.ActorDeployment;
import io.drl.vertx.impl.life.DeathWatch;
import io.drl.vertx.impl.life.WatchList;
import io.drl.vertx.impl.monitoring.UsageLog;
import io.drl.vertx.impl.protocol.Party;
import io.drl.vertx.impl.protocol.ProtocolContext;
import java.lang.ref.Reference;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Takes one {@link DeathWatch} between the loops of its two actors. Thread-safe. */
final class CellWatch extends DeathWatch {
  private final ActorCell watcher;
  private final ActorDeployment deployment;
  private final Function<StopCause, ?> message;
  private final Hold pin;

  /** Null unless it watches the actor of a key. */
  private final @Nullable KeyRef<?> key;

  private CellWatch(
      ActorCell watcher,
      WatchList list,
      Address target,
      @Nullable KeyRef<?> key,
      Function<StopCause, ?> message) {
    super(
        watcher.life, list, target, key == null ? keeping(watcher, target) : keeping(watcher, key));
    this.key = key;
    this.watcher = watcher;
    pin = new Hold(Hold.Reason.WATCH, null, watcher.loop.now());
    deployment = watcher.deployment();
    this.message = message;
  }

  /** The released classes are promised the notice of any target that can still act. */
  private static Keeping keeping(ActorCell watcher, Address target) {
    Node node = watcher.loop.node;
    if (target.node() == node.id
        || node.remoting().formatOf(target.node()) < TrialMessage.FIRST_FORMAT) {
      return Keeping.ALWAYS;
    }
    return watcher.life.instance().countsFutures ? Keeping.NEVER : Keeping.WHILE_TARGET_ACTS;
  }

  /**
   * Where the actor may be local, the watcher stays for its notice, as it would for a root's. The
   * actor of another key does not, or two that watch each other would never linger.
   */
  private static Keeping keeping(ActorCell watcher, KeyRef<?> key) {
    boolean weak =
        watcher.life.instance().countsFutures
            && !watcher.loop.node.sharding.isRegistered(key.type());
    return weak || watcher.keyed() != null ? Keeping.NEVER : Keeping.ALWAYS;
  }

  /** On the thread of the watcher, which is awake. */
  static void begin(ActorCell watcher, ActorRef<?> actor, Function<StopCause, ?> notice) {
    Objects.requireNonNull(notice, "watch() needs a function that makes the notice");
    if (actor instanceof KeyRef<?> key) {
      WatchList list = watcher.ownWatches();
      CellWatch watch = new CellWatch(watcher, list, key.watchedAs(), key, notice);
      list.watch(watch);
      return;
    }
    if (!(Objects.requireNonNull(actor, "actor") instanceof ActorRefImpl<?> ref)
        || ref.node != watcher.loop.node) {
      throw UsageLog.logged(UsageErrors.otherSystem("The reference to watch"));
    } else if (ref.askId() != 0) {
      throw UsageLog.logged(
          new IllegalArgumentException(
              "watch() was given a reply reference, whose asker need not be an actor. Watch an actor's own reference, or use stopped()."));
    }
    WatchList list = watcher.ownWatches();
    list.watch(new CellWatch(watcher, list, ref.target, null, notice));
    Reference.reachabilityFence(ref);
  }

  /** The message for a notice, or null if its watch is cancelled. On the watcher's thread. */
  static @Nullable Object toMessage(DeathWatch.Notice notice) {
    return notice.claim()
        ? Objects.requireNonNull(
            ((CellWatch) notice.watch()).message.apply(notice.cause()),
            "The notice of a watch() cannot be null")
        : null;
  }

  @Override
  protected void pin() {
    deployment.pin(pin);
  }

  /** Later, since the watcher may be in a callback that only this pin covers. */
  @Override
  protected void unpin() {
    deployment.unpinLater(pin);
  }

  @Override
  protected void onWatchersLoop(Runnable task) {
    watcher.loop.run(task);
  }

  @Override
  protected void behindWatchersMessages(Runnable task) {
    watcher.loop.submit(task);
  }

  @Override
  protected void onTargetsLoop(Runnable task) {
    home().handOver(task::run);
  }

  @Override
  protected @Nullable RefobOwner findTarget() {
    return home().find(target);
  }

  @Override
  protected ProtocolContext targetsContext() {
    return home();
  }

  @Override
  protected void subscribe() {
    if (key != null) {
      watcher.loop.node.sharding.watches.add(key, this);
    } else if (isRemote()) {
      watcher.loop.node.remoting().watch(target, this);
    } else {
      home().watch(target, this);
    }
  }

  @Override
  protected void unsubscribe() {
    if (key != null) {
      watcher.loop.node.sharding.watches.remove(key, this);
    } else if (isRemote()) {
      watcher.loop.node.remoting().unwatch(target, this);
    } else {
      home().unwatch(target, this);
    }
  }

  @Override
  protected void asOutsideCode(Consumer<Party> step) {
    OutsideOwner outside = home().outside;
    outside.perform(
        () -> {
          if (!outside.isClosed()) {
            step.accept(outside);
          }
        });
  }

  @Override
  protected void deliver(DeathWatch.Notice notice) {
    watcher.deliverUncounted(notice);
  }

  private ActorLoop home() {
    return watcher.loop.node.loops.of(target);
  }
}
