package io.drl.vertx.impl.actor;

import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** Whether an actor system is open, closing or closed. Thread-safe. */
public final class SystemState {
  private final AtomicBoolean closing = new AtomicBoolean();
  private final Set<Promise<Void>> cutShort = ConcurrentHashMap.newKeySet();
  private final Promise<Void> closed = Promise.promise();

  SystemState() {}

  /** Returns true to the one caller that is to close the system. */
  public boolean beginClosing() {
    if (!closing.compareAndSet(false, true)) {
      return false;
    }
    cutShort.forEach(Promise::tryComplete);
    return true;
  }

  public void endClosing(@Nullable Throwable failure) {
    closed.complete(null, failure);
  }

  public Future<Void> closed() {
    return closed.future();
  }

  public boolean isClosing() {
    return closing.get();
  }

  boolean isClosed() {
    return closed.future().isComplete();
  }

  public void requireOpen(String call) {
    if (isClosing()) {
      throw new IllegalStateException(call + " was called after the actor system began to close.");
    }
  }

  /** Completes a job early if the system closes, since the threads that it needs then end. */
  public void whenClosing(Promise<Void> job) {
    cutShort.add(job);
    job.future().onComplete(ignored -> cutShort.remove(job));
    if (isClosing()) {
      job.tryComplete();
    }
  }
}
