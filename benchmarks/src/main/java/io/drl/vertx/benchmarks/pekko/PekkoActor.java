package io.drl.vertx.benchmarks.pekko;

import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.AbstractMatchingBehavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;

/** A behaviour with one method for all messages, which is Pekko's fastest form in Java. */
abstract class PekkoActor<M> extends AbstractMatchingBehavior<M> {
  PekkoActor(ActorContext<M> context) {
    super(context);
  }

  /** What the first actor of a workload does before any message. */
  void begin() {}

  final ActorRef<M> self() {
    return getContext().getSelf();
  }

  /** Starts a child, which Pekko stops with this actor. */
  final <C> ActorRef<C> spawn(
      org.apache.pekko.japi.function.Function<ActorContext<C>, Behavior<C>> factory) {
    return getContext().spawnAnonymous(Behaviors.setup(factory));
  }
}
