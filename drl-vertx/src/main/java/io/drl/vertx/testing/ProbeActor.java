package io.drl.vertx.testing;

import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorVerticle;
import io.drl.vertx.impl.message.RefRewriter;
import io.vertx.core.Future;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Gives each message to a test, with outside references in place of its own. Thread-safe. */
final class ProbeActor extends ActorVerticle<Object> {
  /** The message that ends the probe. */
  enum Signal {
    CLOSE
  }

  private final Deque<Object> unread = new ArrayDeque<>();
  private final Deque<CompletableFuture<Object>> readers = new ArrayDeque<>();

  @Override
  protected void receive(Object message) {
    if (message instanceof Signal) {
      stopSelf();
    } else {
      offer(RefRewriter.replaceEach(message, ProbeActor::handOut));
    }
  }

  @Override
  public synchronized Future<?> stop() {
    for (Object message : unread) {
      RefRewriter.replaceEach(message, ProbeActor::release);
    }
    unread.clear();
    return Future.succeededFuture();
  }

  /** The next message. A reader that has given up, by failing its future, takes none. */
  synchronized CompletableFuture<Object> take() {
    CompletableFuture<Object> reader = new CompletableFuture<>();
    if (unread.isEmpty()) {
      readers.addLast(reader);
    } else {
      reader.complete(unread.removeFirst());
    }
    return reader;
  }

  synchronized List<Object> unread() {
    return List.copyOf(unread);
  }

  private synchronized void offer(Object message) {
    while (!readers.isEmpty()) {
      if (readers.removeFirst().complete(message)) {
        return;
      }
    }
    unread.addLast(message);
  }

  private static ActorRef<?> handOut(ActorRef<?> own) {
    ActorRef<?> shared = own.share();
    own.release();
    return shared;
  }

  private static ActorRef<?> release(ActorRef<?> ref) {
    ref.release();
    return ref;
  }
}
