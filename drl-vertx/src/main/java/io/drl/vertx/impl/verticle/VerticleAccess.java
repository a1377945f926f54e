package io.drl.vertx.impl.verticle;

import io.drl.vertx.ActorVerticle;
import io.vertx.core.Context;
import io.vertx.core.Future;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Lets the runtime reach the parts of an {@link ActorVerticle} that are not public. Stateless. */
public abstract class VerticleAccess {
  private static @Nullable VerticleAccess installed;

  protected VerticleAccess() {}

  /** Called while {@link ActorVerticle} initializes, and so before any verticle exists. */
  public static void install(VerticleAccess access) {
    installed = access;
  }

  public static VerticleAccess get() {
    return Objects.requireNonNull(installed);
  }

  /** Adapts a factory that takes no argument. */
  public static <M> Function<Object, ActorVerticle<M>> ignoringArgument(
      Supplier<ActorVerticle<M>> factory) {
    Objects.requireNonNull(factory, "factory");
    return ignored -> factory.get();
  }

  public abstract boolean isTaken(ActorVerticle<?> verticle);

  public abstract void attach(ActorVerticle<?> verticle, ActorRuntime actor);

  public abstract void init(ActorVerticle<?> verticle, Context context);

  /** From within {@code receive()}: the message is not handled until the work has completed. */
  public abstract void awaitBeforeNextMessage(ActorVerticle<?> verticle, Future<?> work);

  public abstract <T> void receive(ActorVerticle<T> verticle, Object message) throws Exception;

  /** Null unless it is a {@code DurableActor}. */
  public abstract @Nullable DurableState<?> durableState(ActorVerticle<?> verticle);
}
