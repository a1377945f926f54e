package io.drl.vertx.sim;

import io.drl.vertx.StopCause;
import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Envelope;
import io.drl.vertx.codecs.Envelope.App;
import io.drl.vertx.impl.life.Watchers;
import io.drl.vertx.impl.protocol.DeferredApp;
import io.drl.vertx.impl.protocol.FailedActors;
import io.drl.vertx.impl.protocol.LocalGarbage;
import io.drl.vertx.impl.protocol.Loop;
import io.drl.vertx.impl.protocol.Party;
import io.drl.vertx.impl.protocol.Transfer;
import io.drl.vertx.impl.time.Scheduler;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** One simulated event loop, and the way of envelopes to its actors. */
final class EventLoop extends TaskQueue implements Loop {
  final Node node;
  final FailedActors failed = new FailedActors();
  final Scheduler scheduler;
  private final World world;

  EventLoop(Node node) {
    this.node = node;
    world = node.world;
    scheduler = world.timers.on(this);
  }

  /** In a world that does not defer, it is as if each actor had a thread to itself. */
  @Override
  public boolean hosts(Address address) {
    return world.deferring && world.actor(address).loop == this;
  }

  @Override
  public Party actorAt(Address address) {
    Actor actor = world.actor(address);
    return actor.isActor() && !actor.gone ? actor : null;
  }

  @Override
  public void requestDrain() {
    // No stack overflows here.
  }

  @Override
  public void enqueue(DeferredApp message) {
    world.totals.deferredMessages++;
    post((Delivery) () -> ((Actor) message.target()).arrive(message));
  }

  void enqueue(Envelope envelope) {
    post((Delivery) () -> arrive(world.actor(envelope.target()), envelope));
  }

  /** Searches for local garbage from some actors. The stops come later, as in a long job. */
  void search(List<Actor> suspects, Predicate<Party> included, long mostWork) {
    for (Party found : LocalGarbage.search(this, suspects, included, mostWork).found()) {
      Actor actor = (Actor) found;
      world.trace(actor, "is local garbage", "");
      world.oracle.foundGarbage(actor);
      post(
          () -> {
            if (!actor.life.collectLocalGarbage()) {
              throw new Violation(Violation.Kind.UNSAFE, actor + " has woken since it was found");
            }
          });
    }
  }

  /** Calls the watcher when an actor is gone, or soon if it is. */
  void watch(Actor actor, Consumer<StopCause> watcher) {
    if (actor.gone) {
      post(() -> watcher.accept(StopCause.UNKNOWN));
    } else {
      actor.watchers.add(watcher);
    }
  }

  private void arrive(Actor target, Envelope envelope) {
    world.trace(target, target.gone ? "is too late for" : "gets", envelope);
    if (envelope instanceof Envelope.Watch request) {
      watch(target, new Watchers.Remote(request, node));
    } else if (envelope instanceof App app) {
      MessageRecord message = world.oracle.arrived(app.payload());
      Refs carried = message == null ? null : message.carried;
      if (target.gone) {
        failed.refuse(app);
        Transfer.discard(carried, app.carried(), node);
      } else {
        target.arrive(app, message, carried);
      }
    } else if (target.gone) {
      failed.control(envelope);
    } else {
      target.facts.apply(envelope);
      target.settle();
    }
  }
}
