package io.drl.vertx.sim;

import io.drl.vertx.codecs.Envelope;
import io.drl.vertx.codecs.Refob;
import io.drl.vertx.impl.protocol.KnowledgeSet;
import io.drl.vertx.impl.protocol.OwnedRefob;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** What the runtime of one node does for {@code watch} and {@code unwatch}. */
final class Watches {
  /** The watches by this node's actors that have neither given a notice nor been cancelled. */
  final List<Watch> open = new ArrayList<>();

  /** Those whose notice waits for the watcher's next message. */
  final List<Watch> kept = new ArrayList<>();

  /** The watches for which an actor here has a hidden copy. */
  final List<Watch> installed = new ArrayList<>();

  private final List<Envelope.Watch> fromOtherNodes = new ArrayList<>();
  private final Node node;
  private final World world;

  Watches(Node node) {
    this.node = node;
    this.world = node.world;
  }

  // ---- The watcher's side

  /** For an awake watcher. */
  Watch watch(Actor watcher, Actor target) {
    Watch watch = new Watch(watcher, target);
    world.trace(watcher, "watches", target);
    open.add(watch);
    watcher.watches = true;
    watcher.pins++;
    if (!watch.isRemote()) {
      KnowledgeSet facts = watcher.facts;
      OwnedRefob self = facts.self(0);
      Refob refob = facts.create(self, target.address);
      facts.releaseCopies(self, 1);
      watcher.changed = true;
      target.post(() -> install(watch, refob));
    } else if (node.hasFenced(target.node)) {
      watcher.post(() -> remoteStopped(watcher, target));
    } else {
      node.post(new Envelope.Watch(target.address, watcher.address));
    }
    return watch;
  }

  void unwatch(Watch watch) {
    world.trace(watch.watcher, "unwatches", watch.target);
    open.remove(watch);
    kept.remove(watch);
    if (watch.isRemote()) {
      watch.watcher.pins--;
    } else {
      watch.target.post(() -> uninstall(watch));
    }
  }

  List<Watch> of(Actor watcher) {
    return select(open, watch -> watch.watcher == watcher);
  }

  /** A counted message has woken the actor, and is about to be handled. */
  void woken(Actor watcher) {
    select(kept, watch -> watch.watcher == watcher).forEach(this::deliver);
  }

  void lost(Node other) {
    for (Watch watch : select(open, each -> each.target.node == other)) {
      watch.watcher.post(() -> remoteStopped(watch.watcher, watch.target));
    }
  }

  /** Both the target's node and its loss may say so, and only the first finds the watch open. */
  void remoteStopped(Actor watcher, Actor target) {
    for (Watch watch : select(open, each -> each.watcher == watcher && each.target == target)) {
      deliver(watch);
      watcher.pins--;
    }
  }

  private void stoppedWhileIdle(Watch watch) {
    if (watch.watcher.isAwake()) {
      deliver(watch);
    } else if (open.contains(watch)) {
      world.totals.noticesKept++;
      kept.add(watch);
    }
  }

  private void deliver(Watch watch) {
    world.watchOracle.noticed(watch);
    kept.remove(watch);
    if (open.remove(watch)) {
      watch.watcher.mailbox++;
    }
  }

  // ---- The target's side

  private void install(Watch watch, Refob refob) {
    watch.arrived = true;
    Actor watcher = watch.watcher;
    Actor target = watch.target;
    if (target.stopped) {
      if (refob.isTracked()) {
        node.post(new Envelope.Release(refob, 0, List.of()));
      }
      watcher.post(
          () -> {
            deliver(watch);
            watcher.pins--;
          });
    } else {
      watch.copy = target.hide(target.activate(refob));
      installed.add(watch);
      watcher.post(() -> watcher.pins--);
    }
  }

  private void uninstall(Watch watch) {
    if (!watch.arrived) {
      // Envelopes may overtake each other, but one watcher's tasks do not.
      watch.target.post(() -> uninstall(watch));
    } else if (installed.remove(watch)) {
      watch.target.release(watch.target.reveal(watch.copy));
    }
  }

  void watchedFromAfar(Envelope.Watch request) {
    if (world.actor(request.target()).stopped) {
      answer(request);
    } else {
      fromOtherNodes.add(request);
    }
  }

  /** The actor begins to stop, and still has its refobs. */
  void stopping(Actor actor) {
    for (Watch watch : select(installed, each -> each.target == actor)) {
      installed.remove(watch);
      if (node.closing) {
        continue;
      }
      if (actor.isAwake()) {
        watch.owed = true;
        Ref copy = node.root.hide(actor.share(watch.copy));
        node.root.post(() -> sendNotice(watch, copy));
      } else {
        watch.watcher.post(() -> stoppedWhileIdle(watch));
      }
    }
    for (Envelope.Watch request : select(fromOtherNodes, e -> e.target().equals(actor.address))) {
      fromOtherNodes.remove(request);
      answer(request);
    }
    of(actor).forEach(this::unwatch);
  }

  private void sendNotice(Watch watch, Ref copy) {
    Actor outside = node.root;
    if (!outside.stopped) {
      world.totals.noticesCounted++;
      outside.tell(outside.reveal(copy), List.of(), carried -> deliver(watch));
      outside.release(copy);
    }
  }

  private void answer(Envelope.Watch request) {
    node.post(new Envelope.Stopped(request.watcher(), request.target(), "STOPPED"));
  }

  private static <T> List<T> select(List<T> all, Predicate<T> test) {
    if (all.isEmpty()) {
      return List.of();
    }
    List<T> chosen = new ArrayList<>(all);
    chosen.removeIf(test.negate());
    return chosen;
  }
}
