package io.drl.vertx.impl.life;

import io.drl.vertx.StopCause;
import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Refob;
import io.drl.vertx.impl.protocol.Copy;
import io.drl.vertx.impl.protocol.KnowledgeSet;
import io.drl.vertx.impl.protocol.Party;
import io.drl.vertx.impl.protocol.ProtocolContext;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The protocol of one call of {@code watch()}. Each method says whose loop it runs on, and a
 * subclass moves between them.
 *
 * <p>A local target owns a hidden refob to the watcher, so the watcher lives while the target can
 * act. A target that stops while awake sends the notice along that, as a counted message. An idle
 * one may be garbage together with the watcher, so its notice wakes nobody. Where there is no such
 * refob, the watcher is pinned until the notice comes; for a target on another node, weakly.
 */
public abstract class DeathWatch implements Consumer<StopCause> {
  /** What a watch on another node's actor does for its watcher. */
  public enum Keeping {
    /** It keeps the watcher awake, since that node takes no part in trials. */
    ALWAYS,
    /** It keeps the watcher for as long as the target can act, as within a node. */
    WHILE_TARGET_ACTS,
    NEVER
  }

  public final Address target;
  private final Keeping keeping;
  private final Life<?> watcher;
  private final WatchList list;
  private volatile boolean cancelled;

  /** Owned by the watcher's loop. */
  private @Nullable Weak weak;

  // Owned by the target's loop.
  private @Nullable Copy hidden;
  private @Nullable Copy wakeUp;

  /** Waits among the watcher's messages, or is the payload of the counted one. */
  public record Notice(DeathWatch watch, StopCause cause) {
    /** Ends the watch, and says whether it still stood. On the watcher's thread, in its turn. */
    public boolean claim() {
      return watch.list.remove(watch);
    }
  }

  /** The watch as a weak hold. */
  private final class Weak implements WeakPin {
    private @Nullable Notice notice;

    @Override
    public boolean isTicker() {
      return false;
    }

    @Override
    public @Nullable Address keeper() {
      return keeping == Keeping.WHILE_TARGET_ACTS ? target : null;
    }

    @Override
    public void deliver() {
      watcher.weakPins().remove(this);
      DeathWatch.this.deliver(Objects.requireNonNull(notice));
    }

    @Override
    public void end() {
      list.remove(DeathWatch.this);
      unsubscribe();
    }
  }

  protected DeathWatch(Life<?> watcher, WatchList list, Address target, Keeping keeping) {
    this.keeping = keeping;
    this.watcher = watcher;
    this.list = list;
    this.target = target;
  }

  /** Keeps the watcher awake. */
  protected abstract void pin();

  /** Ends that, in a later task of the watcher's. A second call does nothing. Any thread. */
  protected abstract void unpin();

  /** Runs a task on the watcher's loop, which may be at once. */
  protected abstract void onWatchersLoop(Runnable task);

  /** Runs a task on the watcher's loop, behind all that has been sent there. */
  protected abstract void behindWatchersMessages(Runnable task);

  /** Runs a task on a local target's loop, in order with earlier ones. From the watcher's loop. */
  protected abstract void onTargetsLoop(Runnable task);

  /** The party at a local target's address, unless it has left. On its loop. */
  protected abstract @Nullable Party findTarget();

  /** What the rules use on the target's loop. */
  protected abstract ProtocolContext targetsContext();

  /**
   * Has {@link #accept} called once the target has stopped. On its loop, or the watcher's if
   * remote.
   */
  protected abstract void subscribe();

  protected abstract void unsubscribe();

  /** Runs a step as outside code, unless the system has closed. From the target's loop. */
  protected abstract void asOutsideCode(Consumer<Party> step);

  /**
   * Gives a notice to the awake watcher, in turn with its messages and behind the notices that were
   * kept. On its loop.
   */
  protected abstract void deliver(Notice notice);

  protected final boolean isRemote() {
    return target.node() != watcher.party.address().node();
  }

  /** On the thread of the watcher, which is awake. */
  final void begin() {
    pin();
    onWatchersLoop(this::send);
  }

  private void send() {
    if (cancelled || watcher.hasLeft()) {
      return;
    } else if (isRemote()) {
      Weak pin = new Weak();
      if (keeping != Keeping.ALWAYS && watcher.weakPins().add(pin)) {
        weak = pin;
        unpin();
      }
      subscribe();
      return;
    }
    Copy self = new Copy(watcher.party.address());
    self.self(watcher.party);
    Refob refob = self.create(target);
    self.releaseNow();
    onTargetsLoop(() -> register(refob));
  }

  /** On the target's loop. Taking a refob does not wake it. */
  private void register(Refob refob) {
    Party actor = findTarget();
    if (actor != null && actor.isActor() && !actor.isStopping()) {
      hidden = new Copy(refob.target());
      hidden.activate(actor, refob);
      actor.factsChanged();
      unpin();
    } else {
      KnowledgeSet.discard(List.of(refob), targetsContext());
    }
    subscribe();
  }

  /** Adds the target's copy, which a restart must keep. On the target's loop. */
  final void addHiddenCopy(List<Copy> copies) {
    if (hidden != null) {
      copies.add(hidden);
    }
  }

  /** The target begins to stop while awake. Outside code keeps its right to wake the watcher. */
  final void targetStopsAwake() {
    asOutsideCode(
        outside -> {
          if (hidden != null) {
            wakeUp = new Copy(hidden.target);
            wakeUp.activate(outside, hidden.create(outside.address()));
          }
        });
  }

  /** The target has stopped. On its loop, or for a remote one on the link thread. */
  @Override
  public final void accept(StopCause cause) {
    Notice notice = new Notice(this, cause);
    Copy via = wakeUp;
    hidden = null;
    if (via == null) {
      behindWatchersMessages(() -> arriveUncounted(notice));
    } else {
      asOutsideCode(outside -> via.send(notice, null));
      releaseWakeUp();
    }
  }

  /** No message brought this notice, so it must not wake the watcher. On that one's loop. */
  private void arriveUncounted(Notice notice) {
    Party party = watcher.party;
    if (weak != null) {
      weak.notice = notice;
      watcher.weakPins().use(weak);
      return;
    } else if (party.isIdle()) {
      list.keep(notice);
    } else if (!party.isStopping()) {
      deliver(notice);
    }
    unpin();
  }

  /** On the watcher's thread or loop. */
  final void cancel() {
    cancelled = true;
    onWatchersLoop(isRemote() ? this::cancelRemote : () -> onTargetsLoop(this::unregister));
    unpin();
  }

  private void cancelRemote() {
    unsubscribe();
    if (weak != null) {
      watcher.weakPins().remove(weak);
    }
  }

  private void unregister() {
    unsubscribe();
    if (hidden != null) {
      hidden.releaseNow();
      hidden = null;
    }
    releaseWakeUp();
  }

  private void releaseWakeUp() {
    Copy via = wakeUp;
    wakeUp = null;
    if (via != null) {
      asOutsideCode(outside -> via.releaseNow());
    }
  }
}
