package io.drl.vertx.impl.actor;

import io.drl.vertx.ActorRef;
import io.drl.vertx.StopCause;
import io.drl.vertx.codecs.Address;
import io.drl.vertx.impl.cleaner.Anchor;
import io.drl.vertx.impl.protocol.Copy;
import io.drl.vertx.impl.protocol.OwnedRefob;
import io.drl.vertx.impl.stream.ActorWriteStream;
import io.drl.vertx.impl.tracing.SendSpan;
import io.vertx.core.Future;
import io.vertx.core.streams.WriteStream;
import java.lang.ref.Reference;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The object behind an {@link ActorRef}. It checks, on the calling thread, that the caller may use
 * it, and then has its {@link Copy} change the owner's facts in one step.
 *
 * <p>The facts never point to it, so the JVM can find it unreachable. It has 48 bytes.
 */
public sealed class ActorRefImpl<M> extends Copy implements ActorRef<M>
    permits ReplyRef, ReplacedSelf {
  /** A refob to a root keeps nothing, so an owner with no more than these may as well keep it. */
  private static final int FEW_REFOBS = 8;

  public final Node node;

  /** Null while it is young, and once it is released. Only {@link Anchoring} sets it. */
  @Nullable Anchor anchor;

  ActorRefImpl(Node node, Address target) {
    super(target);
    this.node = node;
  }

  /** A handle that has no owner yet, for an ask if that is not 0. */
  static <M> ActorRefImpl<M> of(Node node, Address target, long ask) {
    return ask == 0 ? new ActorRefImpl<>(node, target) : new ReplyRef<>(node, target, ask);
  }

  @Override
  protected final void onOwned() {
    RefobOwner owner = (RefobOwner) Objects.requireNonNull(owner());
    OwnedRefob refob = isDeferred() ? null : refob();
    if (refob == null || refob.refob().isTracked() || owner.facts.size() > FEW_REFOBS) {
      owner.track(this);
    }
  }

  /** If it was left untracked, its owner's deferred copies were the only way to it. */
  @Override
  protected final void onListed(OwnedRefob refob) {
    if (owner() instanceof ActorCell actor && actor.untracked > 0) {
      actor.loop.youngRefs.addWithoutAging(this);
    }
  }

  @Override
  protected final void onDetaching() {
    if (anchor != null) {
      anchor.leave();
      anchor = null;
    }
  }

  // ---- Who may use it

  /**
   * Returns the owner if the calling code may use this handle now.
   *
   * @param plainTell whether the use is to send a message that holds no references
   * @param within the transfer that found this handle in a message, if one did
   */
  final RefobOwner usableOwner(boolean plainTell, @Nullable RefTransfer within) {
    if (!(owner() instanceof RefobOwner current)) {
      throw UsageErrors.undelivered(describe(within));
    }
    if (current instanceof ActorCell actor) {
      if (!actor.deployment().isCurrent()) {
        throw UsageErrors.notAwake(actor, describe(within));
      }
      requireState(actor, plainTell, within);
    }
    if (isReleaseRequested()) {
      throw UsageErrors.released(describe(within), current, askId() != 0);
    }
    return current;
  }

  final void requireState(ActorCell actor, boolean plainTell, @Nullable RefTransfer within) {
    if (!(plainTell ? actor.life.mayTell(this) : actor.life.isAwake())) {
      throw UsageErrors.notAwake(actor, describe(within));
    }
  }

  @Override
  public final void requireCopyable() {
    if (owner() instanceof ActorCell actor) {
      requireState(actor, false, null);
    }
    super.requireCopyable();
  }

  @Override
  protected final RuntimeException unusable() {
    RefobOwner owner = (RefobOwner) Objects.requireNonNull(owner());
    if (owner.isActor()) {
      return UsageErrors.releasedByStop(describe(null), owner);
    }
    node.state.requireOpen(describe(null));
    return UsageErrors.released(describe(null), owner, askId() != 0);
  }

  final String describe(@Nullable RefTransfer within) {
    return "The reference to " + target + (within == null ? "" : " in " + within.place());
  }

  private boolean leadsToSuccessor() {
    return owner() instanceof ActorCell sender
        && !sender.life.isRunning()
        && askId() == 0
        && target.equals(sender.address())
        && sender.life.instance().isReplacedHere();
  }

  // ---- The API

  @Override
  public void tell(M message) {
    if (leadsToSuccessor()) {
      node.monitor.deadLetter(target, message, ReplacedSelf.REASON);
      return;
    }
    SendSpan span = Send.along(this, message, 0);
    if (span != null) {
      span.end(null);
    }
  }

  @Override
  public void fail(Throwable cause) {
    throw UsageErrors.noReplyReference(describe(null), cause);
  }

  @Override
  public <R> Future<R> ask(Function<ActorRef<R>, M> request) {
    return ask(request, node.options.getAskTimeout());
  }

  @Override
  public <R> Future<R> ask(Function<ActorRef<R>, M> request, long timeoutMillis) {
    Ask.checkArguments(request, timeoutMillis);
    if (leadsToSuccessor()) {
      return ReplacedSelf.refusal();
    }
    usableOwner(false, null);
    return Ask.send(this, request, timeoutMillis);
  }

  @Override
  public Future<StopCause> stopped() {
    if (node.state.isClosed()) {
      return Future.succeededFuture(StopCause.UNKNOWN);
    }
    return StopWatcher.watch(this);
  }

  @Override
  public ActorRef<M> share() {
    ActorCell actor = usableOwner(false, null) instanceof ActorCell cell ? cell : null;
    return copyFor(actor == null ? node.callers.outside() : actor.loop.outside, actor);
  }

  @Override
  public WriteStream<M> writeStream() {
    RefobOwner same = usableOwner(false, null);
    return new ActorWriteStream<>(
        new RefWriteTarget<>(copyFor(same, same instanceof ActorCell cell ? cell : null)));
  }

  /** A copy for outside code, or for the actor that owns this one. */
  private ActorRefImpl<M> copyFor(RefobOwner receiver, @Nullable ActorCell actor) {
    ActorRefImpl<M> copy = of(node, target, askId());
    node.inOneStep(
        actor,
        true,
        () -> {
          requireCopyable();
          copy.activate(receiver, create(receiver.address()));
          return copy;
        });
    Reference.reachabilityFence(this);
    return copy;
  }

  @Override
  public void release() {
    if (isReleaseRequested() || !(owner() instanceof RefobOwner current)) {
      requestRelease();
      return;
    }
    if (current instanceof ActorCell actor) {
      if (actor.life.hasLeft()) {
        return;
      } else if (!actor.deployment().isCurrent() && node.callers.currentActor() != actor) {
        throw UsageErrors.notAwake(actor, describe(null));
      } else if (actor.loop.executor.inThread()) {
        releaseNow();
        return;
      }
    }
    requestRelease();
    current.perform(this::releaseNow);
  }

  @Override
  public String address() {
    return target.toString();
  }

  @Override
  public final boolean equals(@Nullable Object other) {
    return other instanceof ActorRefImpl<?> that
        && target.equals(that.target)
        && askId() == that.askId();
  }

  @Override
  public final int hashCode() {
    return target.hashCode() * 31 + Long.hashCode(askId());
  }

  @Override
  public String toString() {
    return "ActorRef[" + target + (askId() == 0 ? "" : ", ask " + askId()) + "]";
  }
}
