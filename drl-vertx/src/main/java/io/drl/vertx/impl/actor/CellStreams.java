package io.drl.vertx.impl.actor;

import io.vertx.core.Future;
import io.vertx.core.streams.ReadStream;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/**
 * The streams that one {@code Actor} receives from, and the futures that hold their items up.
 * Thread-safe.
 */
final class CellStreams {
  private final Set<StreamReceiver<?>> open = ConcurrentHashMap.newKeySet();

  /** What the actor's messages wait for, from {@code start()} or {@code finishFirst()}. */
  private final List<Future<?>> awaited = new CopyOnWriteArrayList<>();

  private volatile @Nullable Runnable stopKeeping;

  void add(StreamReceiver<?> stream) {
    open.add(stream);
  }

  void remove(StreamReceiver<?> stream) {
    open.remove(stream);
  }

  boolean has(ReadStream<?> source) {
    return open.stream().anyMatch(each -> each.reads(source));
  }

  /** The actor has "stopped" or "restarted". */
  void abandonAll(String event) {
    open.forEach(stream -> stream.abandon(event));
  }

  /** Notes a future that an actor's messages wait for. On the actor's thread. */
  static void messagesWaitFor(ActorCell cell, Future<?> work) {
    if (!work.isComplete()) {
      CellStreams streams = cell.ownStreams();
      streams.awaited.add(work);
      work.onComplete(ended -> streams.awaited.remove(work));
      streams.refuseDeadlocks();
    }
  }

  /** Fails each stream whose end its own items wait for. On the actor's thread. */
  void refuseDeadlocks() {
    for (Future<?> work : awaited) {
      open.forEach(stream -> stream.refuseIfBehind(work));
    }
  }

  void keepEarlyDataUntilStarted(Runnable stopKeeping) {
    this.stopKeeping = stopKeeping;
  }

  /** The actor's first start has ended, or never will. */
  void startEnded() {
    Runnable stop = stopKeeping;
    if (stop != null) {
      stopKeeping = null;
      stop.run();
    }
  }
}
