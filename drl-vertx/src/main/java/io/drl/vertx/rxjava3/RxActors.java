package io.drl.vertx.rxjava3;

import io.drl.vertx.StopCause;
import io.reactivex.rxjava3.core.Single;
import io.vertx.core.Future;
import io.vertx.rxjava3.SingleHelper;
import java.util.Objects;

/** What the generated {@link ActorRef} cannot offer. Stateless. */
public final class RxActors {
  private RxActors() {}

  /**
   * Wraps a core reference. The two are one reference: releasing either releases both.
   *
   * @param ref the core form
   * @param <M> the type of message that the target takes
   * @return the Rx form
   */
  public static <M> ActorRef<M> toRx(io.drl.vertx.ActorRef<M> ref) {
    return ActorRef.newInstance(Objects.requireNonNull(ref, "ref"));
  }

  /**
   * Unwraps an Rx reference, keeping the message type that {@code getDelegate()} loses.
   *
   * @param ref the Rx form
   * @param <M> the type of message that the target takes
   * @return the core form of the same reference
   */
  @SuppressWarnings("unchecked") // the wrapper's delegate has its type argument
  public static <M> io.drl.vertx.ActorRef<M> toCore(ActorRef<M> ref) {
    return ref.getDelegate();
  }

  /**
   * Watches an actor from now on, and lets the reference be forgotten. The {@code Single} of {@link
   * ActorRef#stopped} points to its reference, which then lasts until it is released.
   *
   * @param ref a reference to the actor, which may have been released
   * @return emits why the actor stopped
   */
  public static Single<StopCause> stopped(ActorRef<?> ref) {
    Future<StopCause> stopped = toCore(ref).stopped();
    return SingleHelper.toSingle(stopped::onComplete);
  }
}
