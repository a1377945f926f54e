package io.drl.vertx.impl.verticle;

import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorVerticle;
import io.drl.vertx.SpawnOptions;
import io.drl.vertx.StopCause;
import io.drl.vertx.Ticker;
import io.vertx.core.Future;
import io.vertx.core.streams.ReadStream;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What an {@link ActorVerticle} asks of the runtime; its methods of the same names say more. */
public interface ActorRuntime {
  <M> ActorRef<M> self();

  <C, A> ActorRef<C> spawn(
      @Nullable SpawnOptions options, Function<A, ActorVerticle<C>> factory, @Nullable A argument);

  <T> Future<T> hold(Future<T> work);

  <T> T daemon(Supplier<T> opener);

  <T> Future<T> holdOnStockContext(Supplier<Future<T>> work);

  <T> Future<T> hold(CompletionStage<T> work);

  <T> Future<Void> receiveFrom(ReadStream<T> source, Function<T, ?> toMessage);

  Ticker every(long periodMillis, Object message);

  void finishFirst(Future<?> work);

  void awaitBeforeNextMessage(Future<?> work);

  void watch(ActorRef<?> actor, Function<StopCause, ?> notice);

  void unwatch(ActorRef<?> actor);

  /** A null node name means any node. */
  <C> Future<ActorRef<C>> spawnOn(@Nullable String node, String type, @Nullable Object argument);

  void stopSelf();

  @Nullable StopCause stopCause();

  Future<?> undeploy();

  /** A null state is deleted. */
  <S> Future<Void> save(DurableState<S> durable, @Nullable S next);
}
