package io.drl.vertx.impl.actor;

import io.drl.vertx.ActorVerticle;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A factory that the library calls on its own threads. Its actors get the context class loader of
 * the code that registered it. Immutable.
 */
public record RegisteredFactory<A, M>(
    Function<A, ActorVerticle<M>> factory, @Nullable ClassLoader loader)
    implements Function<A, ActorVerticle<M>> {

  public static <A, M> RegisteredFactory<A, M> of(Function<A, ActorVerticle<M>> factory) {
    return new RegisteredFactory<>(
        Objects.requireNonNull(factory, "factory"), Thread.currentThread().getContextClassLoader());
  }

  /** The loader for an actor that any factory makes now. */
  static @Nullable ClassLoader loaderFor(Function<?, ?> factory) {
    return factory instanceof RegisteredFactory<?, ?> registered
        ? registered.loader
        : Thread.currentThread().getContextClassLoader();
  }

  @Override
  public ActorVerticle<M> apply(A argument) {
    Thread thread = Thread.currentThread();
    ClassLoader before = thread.getContextClassLoader();
    thread.setContextClassLoader(loader);
    try {
      return factory.apply(argument);
    } finally {
      thread.setContextClassLoader(before);
    }
  }
}
