package io.drl.vertx.impl.runtime;

import io.drl.vertx.ActorRef;
import io.drl.vertx.StopCause;
import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Refob;
import io.drl.vertx.impl.protocol.Owned;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.lang.ref.Reference;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The object behind an {@link ActorRef}. Each operation first checks all that can fail, on the
 * calling thread, and then changes the owner's facts in one step.
 *
 * <p>The facts never point to the handle, so the JVM can find it unreachable.
 */
final class Handle<M> implements ActorRef<M> {
  final Node node;
  final Address target;
  final long ask;

  /** Null until the message or the spawn argument that holds this handle has arrived. */
  @Nullable Owner owner;

  @Nullable Owned owned;

  /** Whether {@link #release} was called. The facts may hear of it a little later. */
  private boolean released;

  /** A reply reference is released by its first answer. Later answers are dead letters. */
  private boolean spent;

  Handle(Node node, Address target, long ask) {
    this.node = node;
    this.target = target;
    this.ask = ask;
  }

  /** Gives the handle to the owner of a refob that has reached it. */
  void activate(Owner receiver, Refob refob) {
    if (refob.isReply() && !refob.isTracked()) {
      owner = receiver;
      spent = true;
    } else {
      bind(receiver, receiver.facts.activate(refob));
      receiver.track(this);
    }
  }

  void bind(Owner receiver, Owned refob) {
    owner = receiver;
    owned = refob;
  }

  boolean isReleased() {
    return released;
  }

  @Override
  public void tell(M message) {
    Objects.requireNonNull(message, "A message cannot be null");
    Transfer transfer = Transfer.examine(node, message);
    Owner sender = usableOwner(transfer == null, null);
    Object payload = transfer == null ? message : transfer;
    if (target.node() != node.id) {
      payload = Transfer.encode(node, target, message, transfer);
    }
    // An actor's sends along outside references go through its loop too, to stay in order.
    Cell actor = sender instanceof Cell cell ? cell : node.currentActor();
    boolean outside = actor != sender || (transfer != null && transfer.usesOutside);
    if (outside) {
      sendInStep(actor, sender, transfer, payload);
    } else if (sender.loop.lane.inThread()) {
      send(sender, transfer, payload);
    } else {
      sendLater((Cell) sender, transfer, payload);
    }
    Reference.reachabilityFence(this);
  }

  private void sendInStep(
      @Nullable Cell actor, Owner sender, @Nullable Transfer transfer, Object payload) {
    Step.run(
        node,
        actor,
        true,
        () -> {
          send(sender, transfer, payload);
          return this;
        });
  }

  /** A worker need not wait: nothing else can release its references in the meantime. */
  private void sendLater(Cell sender, @Nullable Transfer transfer, Object payload) {
    sender.perform(
        () -> {
          try {
            requireState(sender, transfer == null, null);
            send(sender, transfer, payload);
          } catch (IllegalStateException e) {
            node.deadLetter(target, Transfer.content(payload), e.toString());
            sender.berth.report(e);
          }
        });
  }

  private void send(Owner sender, @Nullable Transfer transfer, Object payload) {
    if (spent || (sender instanceof Outside outside && outside.isClosed())) {
      String reason = spent ? Ask.OVER : "The actor system is closed.";
      node.deadLetter(target, Transfer.content(payload), reason);
      return;
    }
    Owned via = active();
    sender.facts.send(via, transfer == null ? List.of() : transfer.create(target), payload);
    if (ask != 0) {
      // Otherwise the asker would live on until the JVM found this handle unreachable.
      spent = true;
      sender.facts.sendRelease(via);
    }
  }

  /** Checks, inside a step, that {@link #create} can succeed. */
  void requireCopyable() {
    if (owner instanceof Cell actor) {
      requireState(actor, false, null);
    }
    if (!spent) {
      active();
    }
  }

  /** Makes a refob to the same target for another owner. Inside a step. */
  Refob create(Address receiver) {
    return spent
        ? Refob.untracked(receiver, target, ask)
        : Objects.requireNonNull(owner).facts.create(active(), receiver);
  }

  private Owned active() {
    Owned refob = owned;
    if (refob != null && refob.isActive()) {
      return refob;
    } else if (owner instanceof Cell actor) {
      throw Mistakes.releasedByStop(describe(null), actor);
    }
    node.requireOpen(describe(null));
    throw Mistakes.released(describe(null), Objects.requireNonNull(owner), ask != 0);
  }

  /**
   * Returns the owner if the calling code may use this handle now.
   *
   * @param plainTell whether the use is to send a message that holds no references
   * @param within the walk that found this handle in a message, if one did
   */
  Owner usableOwner(boolean plainTell, @Nullable Transfer within) {
    Owner current = owner;
    if (current == null) {
      throw Mistakes.undelivered(describe(within));
    }
    if (current instanceof Cell actor) {
      if (!actor.berth.isCurrent()) {
        throw Mistakes.notAwake(actor, describe(within));
      }
      requireState(actor, plainTell, within);
    }
    if (released) {
      throw Mistakes.released(describe(within), current, ask != 0);
    }
    return current;
  }

  private void requireState(Cell actor, boolean plainTell, @Nullable Transfer within) {
    if (actor.isAwake()) {
      return;
    }
    // A root is never garbage, and an answer wakes no asker that has stopped waiting.
    boolean lastWords = plainTell && (ask != 0 || target.isRoot());
    if (!lastWords || actor.phase != Cell.Phase.STOPPING) {
      throw Mistakes.notAwake(actor, describe(within));
    }
  }

  String describe(@Nullable Transfer within) {
    return "The reference to " + target + (within == null ? "" : " in " + within.place());
  }

  @Override
  public <R> Future<R> ask(Function<ActorRef<R>, M> request) {
    return ask(request, node.options.getAskTimeout());
  }

  @Override
  public <R> Future<R> ask(Function<ActorRef<R>, M> request, long timeoutMillis) {
    Objects.requireNonNull(request, "request");
    if (timeoutMillis < 0) {
      throw new IllegalArgumentException(
          "The timeout must be milliseconds, or 0 for none, not " + timeoutMillis);
    }
    usableOwner(false, null);
    return Ask.send(this, request, timeoutMillis);
  }

  @Override
  public Future<StopCause> stopped() {
    if (node.isClosed()) {
      return Future.succeededFuture(StopCause.UNKNOWN);
    }
    Promise<StopCause> promise = node.host.promise();
    // The watch must not capture this handle, or the target could never be forgotten.
    Address actor = target;
    if (actor.node() == node.id) {
      Loop loop = node.loopOf(actor);
      loop.hand(() -> loop.watch(actor, promise::tryComplete));
    } else {
      node.remote.watch(actor, promise::tryComplete);
    }
    return promise.future();
  }

  @Override
  public ActorRef<M> share() {
    Cell actor = usableOwner(false, null) instanceof Cell cell ? cell : null;
    Outside outside = actor == null ? node.outside() : actor.loop.outside;
    Handle<M> shared = new Handle<>(node, target, ask);
    Step.run(
        node,
        actor,
        true,
        () -> {
          requireCopyable();
          shared.activate(outside, create(outside.address()));
          return shared;
        });
    Reference.reachabilityFence(this);
    return shared;
  }

  @Override
  public void release() {
    Owner current = owner;
    if (released || current == null) {
      return;
    }
    if (current instanceof Cell actor) {
      if (actor.phase == Cell.Phase.GONE) {
        return;
      }
      if (!actor.berth.isCurrent() && node.currentActor() != actor) {
        throw Mistakes.notAwake(actor, describe(null));
      }
    }
    released = true;
    if (current instanceof Cell && current.loop.lane.inThread()) {
      giveUp();
    } else {
      current.perform(this::giveUp);
    }
  }

  private void giveUp() {
    if (owner != null && owned != null) {
      giveUp(owner, owned);
    }
  }

  /** Releases a refob, inside a step of its owner. */
  static void giveUp(Owner owner, Owned refob) {
    owner.facts.sendRelease(refob);
    if (owner instanceof Cell actor && actor.idle) {
      actor.settle();
    }
  }

  @Override
  public String address() {
    return target.toString();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Handle<?> that && target.equals(that.target) && ask == that.ask;
  }

  @Override
  public int hashCode() {
    return target.hashCode() * 31 + Long.hashCode(ask);
  }

  @Override
  public String toString() {
    return "ActorRef[" + target + (ask == 0 ? "" : ", ask " + ask) + "]";
  }
}
