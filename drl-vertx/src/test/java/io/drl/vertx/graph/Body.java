package io.drl.vertx.graph;

import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorVerticle;
import io.drl.vertx.SpawnOptions;
import io.drl.vertx.StopCause;
import io.vertx.core.Future;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** The protected methods of a verticle, for the {@link Wanderer} that lives in it. */
record Body(
    Supplier<ActorRef<Message>> self,
    Spawner spawner,
    UnaryOperator<Future<Void>> hold,
    BiConsumer<ActorRef<?>, Function<StopCause, Message>> watch,
    Consumer<ActorRef<?>> unwatch,
    Runnable stopSelf) {

  /** The {@code spawn} of a verticle or of the system. */
  interface Spawner {
    ActorRef<Message> spawn(
        SpawnOptions options, Function<Birth, ActorVerticle<Message>> factory, Birth birth);
  }
}
