package io.drl.vertx.impl.runtime;

import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorVerticle;
import io.drl.vertx.Placement;
import io.drl.vertx.SpawnOptions;
import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Refob;
import io.drl.vertx.impl.protocol.Site;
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
final class Spawning {
  private Spawning() {}

  /** Spawns for an awake actor or for outside code. If this throws, nothing has changed. */
  @SuppressWarnings({"unchecked", "NullAway"}) // a copy has its original's type; null stays null
  static <M, A> ActorRef<M> spawn(
      Owner parent,
      @Nullable SpawnOptions options,
      Function<A, ActorVerticle<M>> factory,
      @Nullable A argument) {
    Node node = parent.loop.node;
    // An actor that the closing has yet to reach does nothing wrong. Its child stops at once.
    if (!(parent instanceof Cell running) || running.stopCause() != null) {
      node.requireOpen("spawn()");
    }
    Transfer transfer = argument == null ? null : Transfer.examine(node, argument);
    ActorVerticle<M> verticle = factory.apply(transfer == null ? argument : (A) transfer.message());
    ActorType type = admit(node, verticle);
    DeploymentOptions deployment = type.deployment(node, options);
    Loop home = place(parent, options == null ? Placement.AUTO : options.getPlacement());
    Cell actor = parent instanceof Cell cell ? cell : null;
    boolean outside = actor == null || (transfer != null && transfer.usesOutside);
    return Step.run(
        node, actor, outside, () -> commit(parent, home, type, verticle, deployment, transfer));
  }

  private static <M> Handle<M> commit(
      Owner parent,
      Loop home,
      ActorType type,
      ActorVerticle<M> verticle,
      DeploymentOptions options,
      @Nullable Transfer argument) {
    Node node = home.node;
    if (parent instanceof Cell actor && !actor.isAwake()) {
      throw Mistakes.notAwake(actor, "spawn()");
    }
    Site site = parent instanceof Outside outside ? outside : parent.loop;
    Address address = node.addresses.make(site.nextSerial(), home.index, false);
    List<Refob> carried = argument == null ? List.of() : argument.create(address);
    Cell child =
        new Cell(
            home,
            address,
            type,
            verticle,
            options.getThreadingModel() == ThreadingModel.EVENT_LOOP,
            tenant -> node.host.spawned(tenant, home.lane, verticle, options));
    Handle<M> handle = new Handle<>(node, address, 0);
    handle.bind(parent, parent.facts.spawn(child.facts));
    parent.track(handle);
    new Birth(child, argument, carried, null).announce(parent.loop);
    return handle;
  }

  /** Starts a root that Vert.x is deploying, and completes when its {@code start()} has. */
  static Future<?> root(Node node, ActorVerticle<?> verticle, Context stock) {
    node.requireOpen("deployVerticle()");
    ActorType type = admit(node, verticle);
    Loop home = node.loops[node.host.laneOf(stock)];
    long serial = Step.run(node, null, true, home.outside::nextSerial);
    Cell root =
        new Cell(
            home,
            node.addresses.make(serial, home.index, true),
            type,
            verticle,
            stock.isEventLoopContext(),
            tenant -> node.host.root(tenant, home.lane, stock));
    Promise<Void> started = Promise.promise();
    new Birth(root, null, List.of(), started).announce(home);
    return started.future();
  }

  static void porter(Node node) {
    Loop home = node.loops[0];
    Cell porter =
        new Cell(
            home,
            Addresses.porter(node.id),
            ActorType.hidden(Porter.class),
            new Porter(node),
            true,
            tenant -> node.host.hidden(tenant, home.lane));
    new Birth(porter, null, List.of(), null).announce(home);
  }

  private static ActorType admit(Node node, ActorVerticle<?> verticle) {
    Objects.requireNonNull(verticle, "The factory returned null instead of a verticle");
    if (VerticleAccess.get().isTaken(verticle)) {
      throw new IllegalArgumentException(
          "This %s has been deployed before. Make a new instance each time."
              .formatted(verticle.getClass().getName()));
    }
    ActorType type = node.counters.typeOf(verticle.getClass());
    // The handles of the spawn argument have no owner yet.
    type.fields.check(
        verticle, ref -> ref instanceof Handle<?> handle && handle.owner instanceof Cell);
    return type;
  }

  private static Loop place(Owner parent, Placement placement) {
    Loop own = parent.loop;
    Node node = own.node;
    if (own.lane.inThread()) {
      return node.loops[own.placer.place(placement, own.index, own.now())];
    }
    synchronized (node.offLoopPlacer) {
      long now = System.nanoTime() / 1_000_000;
      return node.loops[node.offLoopPlacer.place(placement, own.index, now)];
    }
  }
}
