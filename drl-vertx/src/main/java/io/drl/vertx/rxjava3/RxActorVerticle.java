package io.drl.vertx.rxjava3;

import io.drl.vertx.ActorVerticle;
import io.drl.vertx.SpawnOptions;
import io.drl.vertx.StopCause;
import io.drl.vertx.impl.rx.Subscriptions;
import io.reactivex.rxjava3.core.Completable;
import io.reactivex.rxjava3.core.Flowable;
import io.reactivex.rxjava3.core.Maybe;
import io.reactivex.rxjava3.core.Single;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.rxjava3.SingleHelper;
import io.vertx.rxjava3.core.Vertx;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * An actor written with RxJava.
 *
 * <p>A source given to {@code hold} keeps the actor awake from each subscription until that has
 * ended or been disposed, and signals on the actor's context, where its references work. Only the
 * awake actor can subscribe; anyone else gets an {@link IllegalStateException} as the error. When
 * the actor stops or restarts, what it still holds is disposed without a signal.
 *
 * @param <M> the type of message that it takes
 */
public abstract class RxActorVerticle<M> extends ActorVerticle<M> {

  /** The Rx form of the Vert.x instance, set before {@link #rxStart}. */
  @SuppressWarnings({"NullAway.Init", "HidingField"}) // as in Vert.x's own Rx verticle
  protected Vertx vertx;

  private @Nullable Subscriptions subscriptions;

  /** Makes a verticle that is not deployed yet, and so cannot use references. */
  protected RxActorVerticle() {}

  /**
   * Starts the actor. Messages wait until the result completes; answers to its own asks do not.
   *
   * @return subscribed at once; if it fails, the actor stops without a call to {@link #rxStop}
   * @throws Exception which counts as a failed result
   */
  protected Completable rxStart() throws Exception {
    return Completable.complete();
  }

  /**
   * Called exactly once if {@link #rxStart} succeeded, under the rules of {@link
   * ActorVerticle#stop}.
   *
   * @return subscribed at once; the actor is undeployed when it ends, or after {@code stopTimeout}
   * @throws Exception which is reported to the context's exception handler
   */
  protected Completable rxStop() throws Exception {
    return Completable.complete();
  }

  /** Subscribes to {@link #rxStart}. */
  @Override
  public final Future<?> start() throws Exception {
    vertx = Vertx.newInstance(super.vertx);
    return run(rxStart(), "rxStart()");
  }

  /** Disposes what the actor holds, and subscribes to {@link #rxStop}. */
  @Override
  public final Future<?> stop() throws Exception {
    if (subscriptions != null) {
      subscriptions.disposeAll();
    }
    return run(rxStop(), "rxStop()");
  }

  /**
   * Refers to this actor.
   *
   * @return a reference that this actor owns
   */
  protected final ActorRef<M> rxSelf() {
    return RxActors.toRx(self());
  }

  /**
   * Deploys an actor at once, like {@link #spawn(Supplier)}.
   *
   * @param factory makes the verticle; it must not capture this actor's references
   * @param <C> the type of message that the child takes
   * @return a reference that this actor owns
   */
  protected final <C> ActorRef<C> rxSpawn(Supplier<ActorVerticle<C>> factory) {
    return RxActors.toRx(spawn(factory));
  }

  /**
   * Deploys an actor at once, like {@link #spawn(Function, Object)}.
   *
   * @param factory makes the verticle
   * @param argument treated like a message
   * @param <C> the type of message that the child takes
   * @param <A> the type of the argument
   * @return a reference that this actor owns
   */
  protected final <C, A> ActorRef<C> rxSpawn(Function<A, ActorVerticle<C>> factory, A argument) {
    return RxActors.toRx(spawn(factory, argument));
  }

  /**
   * Like {@link #rxSpawn(Supplier)}, with options.
   *
   * @param options placement, threading model and config
   * @param factory makes the verticle
   * @param <C> the type of message that the child takes
   * @return a reference that this actor owns
   */
  protected final <C> ActorRef<C> rxSpawn(
      SpawnOptions options, Supplier<ActorVerticle<C>> factory) {
    return RxActors.toRx(spawn(options, factory));
  }

  /**
   * Like {@link #rxSpawn(Function, Object)}, with options.
   *
   * @param options placement, threading model and config
   * @param factory makes the verticle
   * @param argument treated like a message
   * @param <C> the type of message that the child takes
   * @param <A> the type of the argument
   * @return a reference that this actor owns
   */
  protected final <C, A> ActorRef<C> rxSpawn(
      SpawnOptions options, Function<A, ActorVerticle<C>> factory, A argument) {
    return RxActors.toRx(spawn(options, factory, argument));
  }

  /**
   * Deploys an actor on a named node for each subscription, like {@link #spawnOn}.
   *
   * @param node the node's name
   * @param type a name that the node has registered
   * @param argument treated like a message
   * @param <C> the type of message that the child takes
   * @param <A> the type of the argument
   * @return a reference that this actor owns; the actor is held until it has been emitted
   */
  protected final <C, A> Single<ActorRef<C>> rxSpawnOn(String node, String type, A argument) {
    return SingleHelper.toSingle(
        result -> this.<C, A>spawnOn(node, type, argument).map(RxActors::toRx).onComplete(result));
  }

  /**
   * Deploys an actor on any node for each subscription, like {@link #spawnAnywhere}.
   *
   * @param type a name that some node has registered
   * @param argument treated like a message
   * @param <C> the type of message that the child takes
   * @param <A> the type of the argument
   * @return a reference that this actor owns; the actor is held until it has been emitted
   */
  protected final <C, A> Single<ActorRef<C>> rxSpawnAnywhere(String type, A argument) {
    return SingleHelper.toSingle(
        result -> this.<C, A>spawnAnywhere(type, argument).map(RxActors::toRx).onComplete(result));
  }

  /**
   * Has one message delivered to this actor when another stops, like {@link
   * ActorVerticle#watch(io.drl.vertx.ActorRef, Function)}.
   *
   * @param actor the actor to watch; a second watch on it replaces the first
   * @param notice makes the message, in this actor, just before it is received
   */
  protected void watch(ActorRef<?> actor, Function<StopCause, M> notice) {
    super.watch(RxActors.toCore(Objects.requireNonNull(actor, "actor")), notice);
  }

  /**
   * Cancels a watch, like {@link ActorVerticle#unwatch(io.drl.vertx.ActorRef)}.
   *
   * @param actor any reference to the watched actor, released or not
   */
  protected void unwatch(ActorRef<?> actor) {
    super.unwatch(RxActors.toCore(Objects.requireNonNull(actor, "actor")));
  }

  /**
   * Keeps this actor awake for as long as the result is subscribed.
   *
   * @param source any source; back-pressure reaches it, through a buffer
   * @param <T> the type of its items
   * @return the same signals, in order, on this actor's context
   */
  protected final <T> Flowable<T> hold(Flowable<T> source) {
    Objects.requireNonNull(source, "hold() needs a source");
    return Flowable.defer(
        () -> {
          Promise<Void> end = Promise.promise();
          hold(end.future()); // throws unless the subscriber is this actor, awake
          return subscriptions().hold(source, end);
        });
  }

  /**
   * Keeps this actor awake for as long as the result is subscribed.
   *
   * @param source any source
   * @param <T> the type of its value
   * @return the same outcome, on this actor's context
   */
  protected final <T> Single<T> hold(Single<T> source) {
    return hold(source.toFlowable()).singleOrError();
  }

  /**
   * Keeps this actor awake for as long as the result is subscribed.
   *
   * @param source any source
   * @param <T> the type of its value
   * @return the same outcome, on this actor's context
   */
  protected final <T> Maybe<T> hold(Maybe<T> source) {
    return hold(source.toFlowable()).singleElement();
  }

  /**
   * Keeps this actor awake for as long as the result is subscribed.
   *
   * @param source any source
   * @return the same outcome, on this actor's context
   */
  protected final Completable hold(Completable source) {
    return hold(source.toFlowable()).ignoreElements();
  }

  /** Subscribes to what a subclass returned, until that ends or this instance stops. */
  Future<Void> run(@Nullable Completable work, String method) {
    if (work == null) {
      throw new NullPointerException(
          "%s returned null from %s. Return Completable.complete() instead."
              .formatted(getClass().getName(), method));
    }
    Promise<Void> done = Promise.promise();
    var running = work.subscribe(done::complete, done::fail);
    if (!done.future().isComplete()) {
      subscriptions().add(running, done.future());
    }
    return done.future();
  }

  /** Whether held sources must make way for {@link #stop}. */
  boolean isStopDue() {
    return stopCause() != null;
  }

  private Subscriptions subscriptions() {
    if (subscriptions == null) {
      subscriptions = new Subscriptions(context, this::isStopDue);
      daemon(subscriptions::closeWithCurrentContext);
    }
    return subscriptions;
  }
}
