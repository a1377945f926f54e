package io.drl.vertx.impl.remote;

import io.drl.vertx.impl.cluster.Membership;
import io.drl.vertx.impl.directory.Directory;
import io.drl.vertx.impl.directory.Tenure;
import io.drl.vertx.impl.time.Deadline;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.Set;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;

/** Takes calls from any thread to the link thread's {@link NameDirectory}. Thread-safe. */
record QueuedDirectory(MemberDriver driver, long askTimeout) implements Directory {
  @Override
  public Future<Long> claim(String name, Tenure tenure) {
    return driver.queue.call(() -> driver.names.claim(name, tenure));
  }

  @Override
  public Future<Void> unclaim(String name) {
    return driver.queue.call(() -> driver.names.unclaim(name));
  }

  @Override
  public Future<Long> locate(String name, Tenure tenure) {
    return driver.queue.call(() -> inTime(driver.names.locate(name, tenure), name));
  }

  @Override
  public Future<Membership> members(Tenure tenure) {
    return driver.queue.call(() -> driver.names.members(tenure));
  }

  @Override
  public void whenPutOut(Runnable listener) {
    driver.queue.run(() -> driver.names.whenPutOut(listener));
  }

  @Override
  public void whenDoubted(Consumer<Set<String>> check) {
    driver.queue.run(() -> driver.names.whenDoubted(check));
  }

  /** A cluster manager can wait for a dead member for minutes. */
  private Future<Long> inTime(Future<Long> holder, String name) {
    if (holder.isComplete() || askTimeout == 0) {
      return holder;
    }
    Promise<Long> answer = Promise.promise();
    String late = "The cluster manager did not say within %d ms which node has the name '%s'.";
    Deadline deadline =
        Deadline.after(
            driver.executor,
            askTimeout,
            () -> answer.fail(new TimeoutException(late.formatted(askTimeout, name))));
    holder.onComplete(
        outcome -> {
          if (deadline.meet()) {
            answer.handle(outcome);
          }
        });
    return answer.future();
  }
}
