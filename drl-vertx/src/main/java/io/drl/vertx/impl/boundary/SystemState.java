package io.drl.vertx.impl.boundary;

import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** How far an actor system is on its way from open to closed. Thread-safe. */
public final class SystemState {
  private final AtomicBoolean closing = new AtomicBoolean();
  private final Set<Promise<Void>> cutShort = ConcurrentHashMap.newKeySet();
  private final Promise<Void> closed = Promise.promise();
  private volatile boolean shuttingDown;
  private volatile boolean stopping;
  private volatile boolean lateKeysEnded;

  /** Vert.x has begun to close, and undeploys the plain verticles first. */
  public void beginShutdown() {
    shuttingDown = true;
  }

  /** Returns true to the one caller that is to close the system. It works on for now. */
  public boolean beginClosing() {
    shuttingDown = true;
    return closing.compareAndSet(false, true);
  }

  /** The roots have stopped and the accepted messages are handled. Now the other actors stop. */
  public void beginStopping() {
    stopping = true;
    cutShort.forEach(Promise::tryComplete);
  }

  /**
   * Whether actors are stopping, and {@code getOrSpawn} still gives their {@code stop()} an actor
   * that outlasts them.
   */
  public boolean spawnsLateKeys() {
    return stopping && !lateKeysEnded;
  }

  public void endLateKeys() {
    lateKeysEnded = true;
  }

  public void endClosing(@Nullable Throwable failure) {
    closed.complete(null, failure);
  }

  public Future<Void> closed() {
    return closed.future();
  }

  public boolean isShuttingDown() {
    return shuttingDown;
  }

  public boolean isClosing() {
    return closing.get();
  }

  public boolean isStopping() {
    return stopping;
  }

  public boolean isClosed() {
    return closed.future().isComplete();
  }

  /** Throws once the system has ceased to work in full. */
  public void requireOpen(String call) {
    if (stopping) {
      throw tooLate(call);
    }
  }

  public static IllegalStateException tooLate(String call) {
    return new IllegalStateException(call + " was called after the actor system began to close.");
  }

  /** Completes a job early if the system closes, since the threads that it needs then end. */
  public void whenClosing(Promise<Void> job) {
    cutShort.add(job);
    job.future().onComplete(ignored -> cutShort.remove(job));
    if (stopping) {
      job.tryComplete();
    }
  }
}
