package io.drl.vertx.impl.actor;

import io.drl.vertx.StopCause;
import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Envelope;
import io.drl.vertx.codecs.Refob;
import io.drl.vertx.impl.host.ActorDeployment;
import io.drl.vertx.impl.protocol.OwnedRefob;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One call of {@code watch()}. Each method says whose loop it runs on.
 *
 * <p>A local target owns a hidden refob to the watcher, so the watcher lives while the target can
 * act. A target that stops while awake sends the notice along that, as a counted message. An idle
 * one may be garbage together with the watcher, so its notice wakes nobody. Where there is no such
 * refob, the watcher is pinned until the notice comes.
 */
final class DeathWatch implements Consumer<StopCause> {
  private final ActorCell watcher;
  private final ActorDeployment deployment;
  private final WatchList list;
  final Address target;
  private final Function<StopCause, ?> message;
  private final Hold pin = new Hold(Hold.Reason.WATCH, null);
  private volatile boolean cancelled;

  // Owned by the target's loop.
  private @Nullable ActorRefImpl<?> hidden;
  private @Nullable OwnedRefob wakeUp;

  /** Becomes a message when its turn comes. */
  record Notice(DeathWatch watch, StopCause cause) {
    /** Null if the watch has been cancelled. On the watcher's thread. */
    @Nullable Object toMessage() {
      return watch.list.remove(watch)
          ? Objects.requireNonNull(
              watch.message.apply(cause), "The notice of a watch() cannot be null")
          : null;
    }
  }

  DeathWatch(ActorCell watcher, WatchList list, Address target, Function<StopCause, ?> message) {
    this.watcher = watcher;
    deployment = watcher.deployment();
    this.list = list;
    this.target = target;
    this.message = message;
  }

  /** On the thread of the watcher, which is awake. */
  void begin() {
    deployment.pin(pin);
    watcher.loop.run(this::send);
  }

  private void send() {
    Node node = watcher.loop.node;
    if (cancelled || watcher.isGone()) {
      return;
    } else if (isRemote()) {
      node.remoting().watch(target, this);
      return;
    }
    OwnedRefob self = watcher.facts.self(0);
    Refob refob = watcher.facts.create(self, target);
    watcher.facts.releaseCopies(self, 1);
    home().handOver(() -> register(refob));
  }

  /** On the target's loop. Taking a refob does not wake it. */
  private void register(Refob refob) {
    ActorLoop home = home();
    if (home.find(target) instanceof ActorCell cell && cell.stopCause() == null) {
      hidden = new ActorRefImpl<>(home.node, watcher.address(), 0);
      hidden.bind(cell, cell.facts.activate(refob));
      if (cell.isIdle()) {
        cell.settle();
      }
      deployment.unpinLater(pin);
    } else if (refob.isTracked()) {
      home.post(new Envelope.Release(refob, 0, List.of()));
    }
    home.watch(target, this);
  }

  /** The target's reference to the watcher. On the target's loop. */
  @Nullable ActorRefImpl<?> hidden() {
    return hidden;
  }

  /** The target begins to stop while awake. Outside code keeps its right to wake the watcher. */
  void targetStopsAwake() {
    OutsideOwner outside = home().outside;
    outside.perform(
        () -> {
          if (hidden != null && !outside.isClosed()) {
            wakeUp = outside.facts.activate(hidden.create(outside.address()));
          }
        });
  }

  /** The target has stopped. On its loop, or on the link thread. */
  @Override
  public void accept(StopCause cause) {
    Notice notice = new Notice(this, cause);
    OwnedRefob via = wakeUp;
    hidden = null;
    if (via == null) {
      watcher.loop.submit(
          () -> {
            watcher.notice(notice);
            watcher.unpin(pin);
          });
      return;
    }
    OutsideOwner outside = home().outside;
    outside.perform(
        () -> {
          if (via.isActive()) {
            outside.facts.send(via, List.of(), notice);
          }
        });
    releaseWakeUp();
  }

  /** On the watcher's thread or loop. */
  void cancel() {
    cancelled = true;
    watcher.loop.run(
        () -> {
          if (isRemote()) {
            watcher.loop.node.remoting().unwatch(target, this);
          } else {
            home().handOver(this::unregister);
          }
        });
    // Later, since the watcher may be in a callback that only this pin covers.
    deployment.unpinLater(pin);
  }

  private void unregister() {
    RefobOwner owner = home().find(target);
    if (owner != null) {
      owner.unwatch(this);
    }
    if (hidden != null) {
      hidden.discard();
      hidden = null;
    }
    releaseWakeUp();
  }

  private void releaseWakeUp() {
    OwnedRefob via = wakeUp;
    wakeUp = null;
    if (via != null) {
      OutsideOwner outside = home().outside;
      outside.perform(() -> outside.release(via, 1));
    }
  }

  private boolean isRemote() {
    return target.node() != watcher.loop.node.id;
  }

  private ActorLoop home() {
    return watcher.loop.node.loops.of(target);
  }
}
