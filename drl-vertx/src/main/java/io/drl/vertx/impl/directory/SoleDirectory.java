package io.drl.vertx.impl.directory;

import io.drl.vertx.impl.cluster.Membership;
import io.vertx.core.Future;
import java.util.Set;
import java.util.function.Consumer;

/** The directory of a node that is in no cluster, and so has every name. Thread-safe. */
public record SoleDirectory(long self) implements Directory {
  @Override
  public Future<Long> claim(String name, Tenure tenure) {
    return Future.succeededFuture(self);
  }

  @Override
  public Future<Void> unclaim(String name) {
    return Future.succeededFuture();
  }

  @Override
  public Future<Long> locate(String name, Tenure tenure) {
    return Future.succeededFuture(self);
  }

  @Override
  public Future<Membership> members(Tenure tenure) {
    return Future.succeededFuture(Membership.ALONE);
  }

  @Override
  public void whenPutOut(Runnable listener) {
    // There is no cluster that could do that.
  }

  @Override
  public void whenDoubted(Consumer<Set<String>> check) {
    // There is no map that could differ.
  }
}
