package io.drl.vertx.impl.actor;

import io.drl.vertx.impl.host.HandedSocket;
import io.vertx.core.Future;
import io.vertx.core.streams.ReadStream;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * The streams that one {@code Actor} receives from, and the futures that hold their items up.
 * Thread-safe.
 */
final class CellStreams {
  private final Set<StreamReceiver<?>> open = ConcurrentHashMap.newKeySet();

  /** What the actor's messages wait for, from {@code start()} or {@code finishFirst()}. */
  private final List<Future<?>> awaited = new CopyOnWriteArrayList<>();

  /** What the actor had in its fields when it was spawned. */
  volatile List<HandedSocket> sockets = List.of();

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

  /** The actor's {@code start()} has returned, or has succeeded. */
  static void noticeHandlers(ActorCell cell) {
    CellStreams streams = cell.streams();
    if (streams != null) {
      streams.sockets.forEach(socket -> socket.noticeHandler(cell.deployment()));
    }
  }

  /** The actor's start has ended, or never will. */
  static void stopKeepingEarlyData(ActorCell cell) {
    CellStreams streams = cell.streams();
    if (streams != null) {
      streams.sockets.forEach(HandedSocket::stopKeeping);
    }
  }
}
