package io.drl.vertx.impl.runtime;

import io.drl.vertx.ActorRef;
import io.drl.vertx.StopCause;
import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Envelope;
import io.drl.vertx.codecs.Gossip;
import io.drl.vertx.codecs.Payload;
import io.vertx.core.Future;
import io.vertx.core.json.JsonObject;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** The rest of the cluster for a Vert.x instance that is in none. Thread-safe. */
final class Alone implements Remote {
  private final long self;

  Alone(long self) {
    this.self = self;
  }

  @Override
  public void open() {}

  @Override
  public void registerMessageType(Class<?> type) {}

  @Override
  public Payload encode(long node, Object message, ToIntFunction<ActorRef<?>> index) {
    throw noOtherNodes();
  }

  @Override
  public Object decode(Payload payload, IntFunction<ActorRef<?>> references) {
    throw noOtherNodes();
  }

  @Override
  public void send(Envelope envelope) {
    throw noOtherNodes();
  }

  @Override
  public void gossip(long node, Gossip message) {
    throw noOtherNodes();
  }

  @Override
  public void watch(Address actor, Consumer<StopCause> watcher) {
    throw noOtherNodes();
  }

  @Override
  public @Nullable Throwable lossOf(long node) {
    return null;
  }

  @Override
  public Future<Boolean> claim(String name) {
    return Future.succeededFuture(true);
  }

  @Override
  public Future<Void> unclaim(String name) {
    return Future.succeededFuture();
  }

  @Override
  public Future<Long> locate(String name) {
    return Future.succeededFuture(self);
  }

  @Override
  public void addStatistics(JsonObject numbers) {}

  @Override
  public Future<Void> close() {
    return Future.succeededFuture();
  }

  private static IllegalStateException noOtherNodes() {
    return new IllegalStateException("This Vert.x instance is not clustered.");
  }
}
