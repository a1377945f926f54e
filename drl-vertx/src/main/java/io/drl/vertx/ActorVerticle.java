package io.drl.vertx;

import io.drl.vertx.impl.monitoring.UsageLog;
import io.drl.vertx.impl.system.OpenSystems;
import io.drl.vertx.impl.verticle.ActorRuntime;
import io.drl.vertx.impl.verticle.DurableState;
import io.drl.vertx.impl.verticle.VerticleAccess;
import io.vertx.core.Context;
import io.vertx.core.Deployable;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.json.JsonObject;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A verticle that is undeployed once it can never get another message.
 *
 * <p>New code extends the subclass {@link Actor}, whose Vert.x futures keep it awake by themselves.
 * A class that extends this one directly must {@link #hold} each future, and open its clients
 * inside {@link #daemon}.
 *
 * <p>Start one with {@code spawn}. One given to {@code vertx.deployVerticle} is a root, and stays
 * until it is undeployed.
 *
 * <p>An actor is awake in {@link #start}, in {@link #receive}, while a timer, consumer, request,
 * server or client that it opened is open, while it {@linkplain #hold holds} a future, and while a
 * callback of its own is parked on a virtual thread. Its references work only then.
 *
 * @param <M> the type of message that it takes
 */
public abstract class ActorVerticle<M> implements Deployable {
  static {
    VerticleAccess.install(new Access());
  }

  /** The Vert.x instance, set before {@link #start}. */
  @SuppressWarnings("NullAway.Init")
  protected Vertx vertx;

  /** This actor's context, set before {@link #start}. Each message gets a duplicate of it. */
  @SuppressWarnings("NullAway.Init")
  protected Context context;

  private @Nullable ActorRuntime actor;

  /** Makes a verticle that is not deployed yet, and so cannot use references. */
  protected ActorVerticle() {
    OpenSystems.noticeConfig(); // a root's own context does not show who deploys it
  }

  /**
   * Handles one message, on a fresh duplicate of the actor's context. An exception goes to the
   * context's exception handler, and by default {@linkplain FailurePolicy the actor goes on}. It
   * also fails each ask in the message whose reply reference was neither answered nor passed on.
   *
   * @param message the message, with this actor's own copy of each reference
   * @throws Exception to report a failure
   */
  protected abstract void receive(M message) throws Exception;

  /**
   * Starts the actor. Messages wait until the result completes; answers to its own asks do not. Set
   * what is loaded in a {@code map} or {@code compose}: a callback such as {@code onSuccess} can
   * run after that.
   *
   * @return if this fails, the actor stops without a call to {@link #stop}
   * @throws Exception which counts as a failed result
   */
  public Future<?> start() throws Exception {
    return Future.succeededFuture();
  }

  /**
   * Called exactly once if {@link #start} succeeded. If the actor was idle, as a collected one
   * always is, it may only tell a reply reference or a root, with a message that holds no
   * references. Those two kinds work until the result completes; the others are released when this
   * method has returned and what it holds has completed. A collected actor may also {@linkplain
   * ActorSystem#lookup look up} a name and use the result.
   *
   * <p>When the system {@linkplain ActorSystem#close closes}, a root stops first and keeps its
   * references to the end.
   *
   * @return the actor is undeployed when this completes, or after {@code stopTimeout}
   * @throws Exception which is reported to the context's exception handler
   */
  public Future<?> stop() throws Exception {
    return Future.succeededFuture();
  }

  /**
   * Names the deployment.
   *
   * @return the id under which Vert.x lists this actor
   */
  public String deploymentID() {
    return deployed("deploymentID()").deploymentID();
  }

  /**
   * Reads the configuration.
   *
   * @return the config of the spawn or deployment options, or an empty object
   */
  public JsonObject config() {
    return deployed("config()").config();
  }

  /**
   * Refers to this actor.
   *
   * @return a reference that this actor owns
   */
  protected final ActorRef<M> self() {
    return actor("self()").self();
  }

  /**
   * Deploys an actor, which may outlive this one.
   *
   * @param factory makes the verticle, at once; it must not capture this actor's references
   * @param <C> the type of message that the child takes
   * @return a reference that this actor owns
   */
  protected final <C> ActorRef<C> spawn(Supplier<ActorVerticle<C>> factory) {
    return actor("spawn()").spawn(null, VerticleAccess.ignoringArgument(factory), null);
  }

  /**
   * Deploys an actor that starts with an argument, in which it gets its own copy of each reference.
   *
   * @param factory makes the verticle, at once
   * @param argument treated like a message
   * @param <C> the type of message that the child takes
   * @param <A> the type of the argument
   * @return a reference that this actor owns
   */
  protected final <C, A> ActorRef<C> spawn(Function<A, ActorVerticle<C>> factory, A argument) {
    return actor("spawn()").spawn(null, factory, argument);
  }

  /**
   * Like {@link #spawn(Supplier)}, with options.
   *
   * @param options placement, threading model and config
   * @param factory makes the verticle, at once
   * @param <C> the type of message that the child takes
   * @return a reference that this actor owns
   */
  protected final <C> ActorRef<C> spawn(SpawnOptions options, Supplier<ActorVerticle<C>> factory) {
    return actor("spawn()").spawn(options, VerticleAccess.ignoringArgument(factory), null);
  }

  /**
   * Like {@link #spawn(Function, Object)}, with options.
   *
   * @param options placement, threading model and config
   * @param factory makes the verticle, at once
   * @param argument treated like a message
   * @param <C> the type of message that the child takes
   * @param <A> the type of the argument
   * @return a reference that this actor owns
   */
  protected final <C, A> ActorRef<C> spawn(
      SpawnOptions options, Function<A, ActorVerticle<C>> factory, A argument) {
    return actor("spawn()").spawn(options, factory, argument);
  }

  /**
   * Deploys an actor on a named node, as {@link ActorSystem#spawnOn} does, and holds the result.
   *
   * @param node the node's name
   * @param type a name that the node has registered
   * @param argument treated like a message
   * @param <C> the type of message that the child takes
   * @param <A> the type of the argument
   * @return a reference that this actor owns
   */
  protected final <C, A> Future<ActorRef<C>> spawnOn(String node, String type, A argument) {
    return actor("spawnOn()").spawnOn(Objects.requireNonNull(node, "node"), type, argument);
  }

  /**
   * Deploys an actor on any node, as {@link ActorSystem#spawnAnywhere} does, and holds the result.
   *
   * @param type a name that some node has registered
   * @param argument treated like a message
   * @param <C> the type of message that the child takes
   * @param <A> the type of the argument
   * @return a reference that this actor owns
   */
  protected final <C, A> Future<ActorRef<C>> spawnAnywhere(String type, A argument) {
    return actor("spawnAnywhere()").spawnOn(null, type, argument);
  }

  /**
   * Keeps this actor awake until a future has completed and the callbacks of the result have run.
   *
   * @param work any future
   * @param <T> the type of its value
   * @return a future that completes on the calling context, duplicate included; those derived from
   *     it are held too
   */
  protected final <T> Future<T> hold(Future<T> work) {
    return actor("hold()").hold(work);
  }

  /**
   * Opens something that does not keep this actor awake and is closed with it, such as a client.
   * The same goes for what its callbacks open. They cannot use this actor's references.
   *
   * @param opener runs at once
   * @param <T> the type of what it opens
   * @return what the opener returned
   */
  protected final <T> T daemon(Supplier<T> opener) {
    return actor("daemon()").daemon(opener);
  }

  /**
   * Has one message delivered to this actor when another stops. That keeps the other from nothing,
   * but this actor lives as long as the other can act. If the other stops while idle, as a
   * collected one does, the notice does not wake this actor, and comes before its next message. The
   * notice of another node's actor always wakes this one. In an {@link Actor}, such a watch keeps
   * nothing alive, and ends with no notice if the watcher is collected.
   *
   * @param actor the actor to watch; a second watch on it replaces the first
   * @param notice makes the message, in this actor, just before it is received
   */
  protected void watch(ActorRef<?> actor, Function<StopCause, M> notice) {
    actor("watch()").watch(actor, notice);
  }

  /**
   * Cancels a watch, if there is one. Its notice is not delivered, even if it waits already.
   *
   * @param actor any reference to the watched actor, released or not
   */
  protected void unwatch(ActorRef<?> actor) {
    actor("unwatch()").unwatch(actor);
  }

  /** Stops this actor once the current call returns. Messages that wait become dead letters. */
  protected final void stopSelf() {
    actor("stopSelf()").stopSelf();
  }

  /**
   * Tells {@link #stop} why it was called.
   *
   * @return the cause, or null while this actor is not stopping
   */
  protected final @Nullable StopCause stopCause() {
    return actor == null ? null : actor.stopCause();
  }

  /** Called by Vert.x to deploy this actor as a root. */
  @Override
  public final Future<?> deploy(Context context) {
    return OpenSystems.deployRoot(this, context);
  }

  /** Called by Vert.x to undeploy a root. */
  @Override
  public final Future<?> undeploy(Context context) {
    return actor("undeploy()").undeploy();
  }

  final ActorRuntime actor(String call) {
    if (actor == null) {
      throw tooEarly(call);
    }
    return actor;
  }

  private Context deployed(String call) {
    if (context == null) {
      throw tooEarly(call);
    }
    return context;
  }

  private IllegalStateException tooEarly(String call) {
    return UsageLog.logged(
        new IllegalStateException(
            "%s called %s before it was deployed. Move the call from the constructor to start()."
                .formatted(getClass().getName(), call)));
  }

  private static final class Access extends VerticleAccess {
    @Override
    public boolean isTaken(ActorVerticle<?> verticle) {
      return verticle.actor != null;
    }

    @Override
    public void attach(ActorVerticle<?> verticle, ActorRuntime actor) {
      verticle.actor = actor;
    }

    @Override
    public void init(ActorVerticle<?> verticle, Context context) {
      verticle.vertx = context.owner();
      verticle.context = context;
    }

    @Override
    public @Nullable DurableState<?> durableState(ActorVerticle<?> verticle) {
      return verticle instanceof DurableActor<?, ?> actor ? actor.durable : null;
    }

    @Override
    public void awaitBeforeNextMessage(ActorVerticle<?> verticle, Future<?> work) {
      verticle.actor("handle()").awaitBeforeNextMessage(work);
    }

    @Override
    @SuppressWarnings("unchecked") // tell() took an M
    public <T> void receive(ActorVerticle<T> verticle, Object message) throws Exception {
      verticle.receive((T) message);
    }
  }
}
