package io.drl.vertx.sim;

import io.drl.vertx.codecs.Envelope;
import io.drl.vertx.codecs.TrialMessage;
import io.drl.vertx.impl.life.DeathWatch;
import io.drl.vertx.impl.protocol.Party;
import io.drl.vertx.impl.protocol.ProtocolContext;
import java.util.function.Consumer;

/**
 * Takes a shipping {@link DeathWatch} between simulated loops, with what the oracle knows of it.
 */
final class Watch extends DeathWatch {
  final Actor watcher;
  final Actor watched;

  /** Whether the target stopped while awake, and so must wake the watcher. */
  boolean owed;

  /** Whether its notice has come with no message. */
  boolean cameUncounted;

  /** How many notices have reached the watcher, wanted or not. */
  int notices;

  private final Node node;
  private final Verticle instance;

  private Watch(Actor watcher, Actor watched, Keeping keeping) {
    super(watcher.life, watcher.watches, watched.address(), keeping);
    this.watcher = watcher;
    this.watched = watched;
    node = watcher.node;
    instance = watcher.life.instance();
  }

  /** For an awake watcher. */
  static Watch begin(Actor watcher, Actor target) {
    Node node = watcher.node;
    node.world.trace(watcher, "watches", target);
    node.watchesOf(watcher).stream().filter(old -> old.watched == target).forEach(Watch::close);
    Keeping keeping = watcher.ofReleasedClass ? Keeping.WHILE_TARGET_ACTS : Keeping.NEVER;
    if (node.member.formatOf(target.node.incarnation) < TrialMessage.FIRST_FORMAT) {
      keeping = Keeping.ALWAYS;
    }
    Watch watch = new Watch(watcher, target, keeping);
    node.openWatches.add(watch);
    if (!watch.spansNodes() || keeping == Keeping.WHILE_TARGET_ACTS) {
      target.watchedBy.add(watch);
    }
    watcher.watches.watch(watch);
    return watch;
  }

  void unwatch() {
    node.world.trace(watcher, "unwatches", watched);
    close();
    watcher.watches.unwatch(target);
  }

  /** For the oracle: nothing more is expected of it. */
  void close() {
    node.openWatches.remove(this);
    watched.watchedBy.remove(this);
  }

  boolean isOwed() {
    return owed && Oracle.areLinked(node, watched.node);
  }

  boolean spansNodes() {
    return node != watched.node;
  }

  @Override
  protected void pin() {
    instance.pins.add(this);
  }

  @Override
  protected void unpin() {
    watcher.loop.post(
        () -> {
          instance.pins.remove(this);
          watcher.settle();
        });
  }

  @Override
  protected void onWatchersLoop(Runnable task) {
    task.run();
  }

  @Override
  protected void behindWatchersMessages(Runnable task) {
    watcher.loop.post(
        () -> {
          cameUncounted = true;
          task.run();
        });
  }

  @Override
  protected void onTargetsLoop(Runnable task) {
    watched.loop.post(task);
  }

  @Override
  protected Party findTarget() {
    return watched.gone ? null : watched;
  }

  @Override
  protected ProtocolContext targetsContext() {
    return node;
  }

  @Override
  protected void subscribe() {
    if (spansNodes()) {
      node.link.post(
          () -> {
            if (node.remoteWatches.add(target, this)) {
              node.member.send(new Envelope.Watch(target, node.outside.address()));
            }
          });
    } else {
      watched.loop.watch(watched, this);
    }
  }

  @Override
  protected void unsubscribe() {
    if (spansNodes()) {
      if (node.openWatches.contains(this)) {
        node.world.totals.watchesGivenUp++;
        node.world.holdOracle.givenUp(watcher, this);
        close();
      }
      node.link.post(() -> node.remoteWatches.remove(target, this));
    } else {
      watched.watchers.remove(this);
    }
  }

  @Override
  protected void asOutsideCode(Consumer<Party> step) {
    if (!node.outside.stopped) {
      step.accept(node.outside);
    }
  }

  @Override
  protected void deliver(DeathWatch.Notice notice) {
    if (!spansNodes() && !watcher.isAwake()) {
      throw new Violation(Violation.Kind.UNSAFE, this + " woke an idle watcher");
    }
    watcher.acceptUncounted(notice);
  }

  @Override
  public String toString() {
    return "the watch of " + watcher + " on " + watched;
  }
}
