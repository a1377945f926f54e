package io.drl.vertx.impl.remote;

import io.drl.vertx.StopCause;
import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Envelope;
import io.drl.vertx.codecs.Gossip;
import io.drl.vertx.impl.monitoring.ClusterTotals;
import io.vertx.core.Future;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The rest of the cluster for a Vert.x instance that is in none. Thread-safe. */
public final class NoRemoting implements ClusterAccess {
  private final long self;
  private final String ownName;

  public NoRemoting(long self, String name) {
    this.self = self;
    this.ownName = name;
  }

  @Override
  public void open() {}

  @Override
  public void requireRoom(Address target, boolean answer) {
    throw noOtherNodes();
  }

  @Override
  public boolean hasRoom(Address target, boolean answer) {
    throw noOtherNodes();
  }

  @Override
  public void handled(Envelope.App message) {
    throw noOtherNodes();
  }

  @Override
  public void returnCredit() {}

  @Override
  public boolean isBusy(Address target) {
    return false;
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
  public void unwatch(Address actor, Consumer<StopCause> watcher) {}

  @Override
  public boolean isOnFormatOne(long node) {
    return false;
  }

  @Override
  public @Nullable Throwable lossOf(long node) {
    return null;
  }

  @Override
  public Future<Long> claim(String name) {
    return Future.succeededFuture(self);
  }

  @Override
  public Future<List<Long>> unsettledPeers() {
    return Future.succeededFuture(List.of());
  }

  @Override
  public void whenNamesAreDoubted(Consumer<Set<String>> check) {}

  @Override
  public boolean hasClosed(long node) {
    return false;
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
  public Future<List<String>> nodeNames() {
    return Future.succeededFuture(List.of(ownName));
  }

  @Override
  public Future<List<Long>> usableNodes() {
    return Future.succeededFuture(List.of(self));
  }

  @Override
  public Future<Long> findNode(String name) {
    return name.equals(ownName)
        ? Future.succeededFuture(self)
        : Future.failedFuture(
            new IllegalArgumentException(
                "No node is named '%s'. This Vert.x instance is not clustered, and its nodeName is '%s'."
                    .formatted(name, ownName)));
  }

  @Override
  public Future<Void> declareLost(String name) {
    return findNode(name)
        .compose(
            own ->
                Future.failedFuture(
                    new IllegalArgumentException(
                        "A node cannot declare itself lost. Close it instead.")));
  }

  @Override
  public @Nullable ClusterTotals totals() {
    return null;
  }

  @Override
  public Future<Void> close() {
    return Future.succeededFuture();
  }

  private static IllegalStateException noOtherNodes() {
    return new IllegalStateException("This Vert.x instance is not clustered.");
  }
}
