package io.drl.vertx.sim;

import io.drl.vertx.impl.cluster.Membership;
import io.drl.vertx.impl.directory.Directory;
import io.drl.vertx.impl.directory.Tenure;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Takes calls to the link thread's {@link NameDirectory}. */
record LinkDirectory(Node node) implements Directory {
  @Override
  public Future<Long> claim(String name, Tenure tenure) {
    return call(() -> node.names.claim(name, tenure));
  }

  @Override
  public Future<Void> unclaim(String name) {
    return call(() -> node.names.unclaim(name));
  }

  @Override
  public Future<Long> locate(String name, Tenure tenure) {
    return call(() -> node.names.locate(name, tenure));
  }

  @Override
  public Future<Membership> members(Tenure tenure) {
    return call(() -> node.names.members(tenure));
  }

  @Override
  public void whenPutOut(Runnable listener) {
    node.names.whenPutOut(listener);
  }

  @Override
  public void whenDoubted(Consumer<Set<String>> check) {
    node.names.whenDoubted(check);
  }

  <T> Future<T> call(Supplier<Future<T>> job) {
    Promise<T> result = Promise.promise();
    node.link.post(() -> job.get().onComplete(result));
    return result.future();
  }
}
