package io.drl.vertx.impl.actor;

import io.drl.vertx.ActorVerticle;
import io.drl.vertx.SpawnOptions;
import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Refob;
import io.drl.vertx.impl.life.RestartLimit;
import io.drl.vertx.impl.verticle.VerticleAccess;
import io.vertx.core.DeploymentOptions;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What an actor that does not simply go on after a failure needs for its next instance. Owned by
 * the actor's loop, except where a method says otherwise.
 */
final class Supervision {
  /** For the policy that stops the actor. It allows no restart, so it has no state. */
  static final Supervision STOP = new Supervision(null, null, null, null, new DeploymentOptions());

  /** Null if the actor is not to restart. */
  final @Nullable RestartLimit limit;

  private final @Nullable Function<@Nullable Object, ? extends ActorVerticle<?>> factory;
  private final @Nullable Object argument;

  /** The actor's own copy of the argument's references, which no instance sees. */
  private final @Nullable RefTransfer original;

  private final DeploymentOptions options;
  private List<Refob> carried = List.of();

  Supervision(
      @Nullable RestartLimit limit,
      @Nullable Function<@Nullable Object, ? extends ActorVerticle<?>> factory,
      @Nullable Object argument,
      @Nullable RefTransfer original,
      DeploymentOptions options) {
    this.factory = factory;
    this.argument = original == null ? argument : null; // or it would keep the spawner's handles
    this.original = original;
    this.options = options;
    this.limit = limit;
  }

  /** Null if the actor simply goes on. */
  static @Nullable Supervision of(
      @Nullable SpawnOptions spawn,
      Function<@Nullable Object, ? extends ActorVerticle<?>> factory,
      @Nullable Object argument,
      @Nullable RefTransfer original,
      DeploymentOptions options) {
    if (spawn == null) {
      return null;
    }
    return switch (spawn.getOnFailure()) {
      case RESUME -> null;
      case STOP -> STOP;
      case RESTART ->
          new Supervision(
              new RestartLimit(
                  spawn.getRestartBackoff(), spawn.getMaxRestartBackoff(), spawn.getMaxRestarts()),
              factory,
              argument,
              original,
              options);
    };
  }

  /** Makes the refobs for the original argument. Inside the spawner's step. */
  void spawning(Address actor) {
    if (original != null) {
      carried = original.create(actor);
    }
  }

  void arrived(ActorCell cell) {
    if (original != null) {
      original.deliverTo(cell, carried);
      carried = List.of();
    }
  }

  boolean backsOffLongerThan(long millis) {
    return limit != null && limit.backoff() > millis;
  }

  List<ActorRefImpl<?>> argumentHandles() {
    return original == null ? List.of() : original.handles();
  }

  /** Calls the factory, which may throw, with new copies of the argument's references. */
  VerticleInstance newInstance(ActorCell cell) {
    Node node = cell.loop.node;
    RefTransfer copy = original == null ? null : original.again();
    ActorVerticle<?> verticle =
        Objects.requireNonNull(factory).apply(copy == null ? argument : copy.message());
    Spawner.admit(node, verticle);
    Spawner.requireCounting(verticle, options.getThreadingModel());
    if (copy != null) {
      copy.deliverTo(cell, copy.create(cell.address()));
    }
    VerticleInstance instance =
        new VerticleInstance(
            cell, verticle, actor -> node.host.spawned(actor, cell.loop.executor, options));
    VerticleAccess.get().attach(verticle, instance);
    return instance;
  }
}
