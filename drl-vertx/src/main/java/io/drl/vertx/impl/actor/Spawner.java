package io.drl.vertx.impl.actor;

import io.drl.vertx.Actor;
import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorVerticle;
import io.drl.vertx.FailurePolicy;
import io.drl.vertx.Placement;
import io.drl.vertx.SpawnOptions;
import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Refob;
import io.drl.vertx.impl.boundary.SystemState;
import io.drl.vertx.impl.host.ActorFutures;
import io.drl.vertx.impl.monitoring.UsageLog;
import io.drl.vertx.impl.protocol.ProtocolContext;
import io.drl.vertx.impl.verticle.ActorType;
import io.drl.vertx.impl.verticle.VerticleAccess;
import io.vertx.core.Context;
import io.vertx.core.DeploymentOptions;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.ThreadingModel;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Makes new actors, on the spawner's thread. Stateless. */
public final class Spawner {
  private Spawner() {}

  /** Spawns for an awake actor or for outside code. If this throws, nothing has changed. */
  @SuppressWarnings({"unchecked", "NullAway"}) // a copy has its original's type; null stays null
  public static <M, A> ActorRef<M> spawn(
      RefobOwner parent,
      @Nullable SpawnOptions options,
      Function<A, ActorVerticle<M>> factory,
      @Nullable A argument) {
    Node node = parent.loop.node;
    // An actor that the closing has yet to reach does nothing wrong. Its child stops at once.
    if (!isLateKey(parent) && (!(parent instanceof ActorCell running) || running.isStopping())) {
      node.state.requireOpen("spawn()");
    }
    RefTransfer transfer = argument == null ? null : RefTransfer.examine(node, argument);
    FailurePolicy policy = options == null ? FailurePolicy.RESUME : options.getOnFailure();
    RefTransfer original =
        transfer == null || argument == null || policy != FailurePolicy.RESTART
            ? null
            : RefTransfer.examine(node, argument);
    ActorVerticle<M> verticle = factory.apply(transfer == null ? argument : (A) transfer.message());
    node.refCleaner.paced.spawning();
    ActorType type = admit(node, verticle);
    DeploymentOptions deploymentOptions =
        type.deployment(node.host.vertx(), options, RegisteredFactory.loaderFor(factory));
    requireCounting(verticle, deploymentOptions.getThreadingModel());
    Supervision supervision =
        Supervision.of(
            options,
            (Function<Object, ActorVerticle<M>>) factory,
            argument,
            original,
            deploymentOptions);
    int capacity = options == null ? 0 : options.getMailboxCapacity();
    Placement placement = options == null ? Placement.AUTO : options.getPlacement();
    boolean staysLocal =
        placement == Placement.AUTO
            && parent instanceof ActorCell spawner
            && !spawner.type.hidden
            && type.cost.isCheap();
    ActorLoop home = node.loops.place(parent.loop, staysLocal ? Placement.LOCAL : placement);
    ActorCell actor = parent instanceof ActorCell cell ? cell : null;
    boolean outside = actor == null || (transfer != null && transfer.usesOutside);
    return node.inOneStep(
        actor,
        outside,
        () ->
            commit(
                parent, home, type, verticle, deploymentOptions, transfer, supervision, capacity));
  }

  private static boolean isLateKey(RefobOwner parent) {
    return parent instanceof OutsideOwner holder
        && holder.keyOf != null
        && parent.loop.node.state.spawnsLateKeys();
  }

  private static <M> ActorRefImpl<M> commit(
      RefobOwner parent,
      ActorLoop home,
      ActorType type,
      ActorVerticle<M> verticle,
      DeploymentOptions options,
      @Nullable RefTransfer argument,
      @Nullable Supervision supervision,
      int capacity) {
    Node node = home.node;
    if (parent instanceof ActorCell actor) {
      if (!actor.life.isAwake()) {
        throw UsageErrors.notAwake(actor, "spawn()");
      }
      actor.loop.youngRefs.spawning();
    }
    ProtocolContext context =
        parent instanceof OutsideOwner outside ? outside.context : parent.loop;
    Address address = node.addresses.make(context.nextSerial(), home.index, false);
    List<Refob> carried = argument == null ? List.of() : argument.create(address);
    ActorCell child =
        new ActorCell(
            home,
            address,
            type,
            verticle,
            options.getThreadingModel() == ThreadingModel.EVENT_LOOP,
            instance -> node.host.spawned(instance, home.executor, options),
            null);
    child.configure(supervision, capacity);
    if (node.state.isStopping()
        && (isLateKey(parent) || node.lateKeys.contains(parent.address()))) {
      node.lateKeys.add(address);
    }
    ActorRefImpl<M> ref = new ActorRefImpl<>(node, address);
    ref.spawn(parent, child);
    if (ref.isDeferred()) {
      home.youngRefs.lastWasSpawned();
    }
    new Arrival(child, argument, carried).announce(parent.loop);
    return ref;
  }

  /** Starts a root that Vert.x is deploying, and completes when its {@code start()} has. */
  public static Future<?> root(Node node, ActorVerticle<?> verticle, Context stock) {
    if (node.state.isClosing()) {
      throw SystemState.tooLate("deployVerticle()");
    }
    Promise<Void> started = Promise.promise();
    ActorType type = admit(node, verticle);
    requireCounting(verticle, stock.threadingModel());
    ActorLoop home = node.loops.get(node.host.loopOf(stock));
    long serial = node.inOneStep(null, true, home.outside.context::nextSerial);
    ActorCell root =
        new ActorCell(
            home,
            node.addresses.make(serial, home.index, true),
            type,
            verticle,
            stock.isEventLoopContext(),
            actor -> node.host.root(actor, home.executor, stock, started),
            null);
    new Arrival(root, null, List.of()).announce(home);
    return started.future();
  }

  /** Makes the actor of a key. On its loop. If this throws, nothing has changed. */
  static ActorCell keyed(
      ActorLoop home,
      KeyedActor keyed,
      SpawnOptions options,
      Function<Object, ActorVerticle<Object>> factory) {
    Node node = home.node;
    ActorVerticle<?> verticle = factory.apply(keyed.key);
    ActorType type = admit(node, verticle);
    DeploymentOptions deployment =
        type.deployment(node.host.vertx(), options, RegisteredFactory.loaderFor(factory));
    requireCounting(verticle, deployment.getThreadingModel());
    ActorCell cell =
        new ActorCell(
            home,
            node.addresses.make(home.nextSerial(), home.index, true),
            type,
            verticle,
            deployment.getThreadingModel() == ThreadingModel.EVENT_LOOP,
            instance -> node.host.spawned(instance, home.executor, deployment),
            keyed);
    cell.configure(
        Supervision.of(options, factory, keyed.key, null, deployment),
        options.getMailboxCapacity());
    new Arrival(cell, null, List.of()).announce(home);
    return cell;
  }

  /** Starts one of the library's own roots, which no statistic and no list of deployments shows. */
  public static void hidden(Node node, Address address, ActorVerticle<?> verticle) {
    ActorLoop home = node.loops.of(address);
    ActorCell root =
        new ActorCell(
            home,
            address,
            ActorType.hidden(verticle.getClass()),
            verticle,
            true,
            actor -> node.host.hidden(actor, home.executor),
            null);
    new Arrival(root, null, List.of()).announce(home);
  }

  static void requireCounting(ActorVerticle<?> verticle, ThreadingModel model) {
    if (verticle instanceof Actor) {
      ActorFutures.requireCounting(verticle.getClass(), model);
    }
  }

  static ActorType admit(Node node, ActorVerticle<?> verticle) {
    Objects.requireNonNull(verticle, "The factory returned null instead of a verticle");
    if (VerticleAccess.get().isTaken(verticle)) {
      throw new IllegalArgumentException(
          "This %s has been deployed before. Make a new instance each time."
              .formatted(verticle.getClass().getName()));
    }
    ActorType type = node.types.typeOf(verticle.getClass());
    // The handles of the spawn argument have no owner yet.
    try {
      type.fields.check(
          verticle,
          found -> found instanceof ActorRefImpl<?> ref && ref.owner() instanceof ActorCell);
    } catch (IllegalArgumentException captured) {
      throw UsageLog.logged(captured);
    }
    return type;
  }
}
