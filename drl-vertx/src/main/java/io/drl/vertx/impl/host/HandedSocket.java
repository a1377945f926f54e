package io.drl.vertx.impl.host;

import io.netty.buffer.ByteBuf;
import io.vertx.core.Handler;
import io.vertx.core.Promise;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.internal.buffer.BufferInternal;
import io.vertx.core.internal.net.NetSocketInternal;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A socket that nothing read when a new {@code Actor} was given it. What it receives is kept until
 * the actor has started. If the actor then reads it with a handler of its own, it keeps the actor
 * awake until it closes. Thread-safe.
 */
public final class HandedSocket {
  private final SocketStream stream;

  /** The instance of the actor that it keeps awake. */
  private @Nullable ActorDeployment kept;

  private boolean keeping = true;

  private HandedSocket(SocketStream stream) {
    this.stream = stream;
  }

  /** Returns null for anything but such a socket, or a parser of one. */
  public static @Nullable HandedSocket of(Object field) {
    Object socket = Sockets.behindParser(field);
    if (!Sockets.isUnread(socket)) {
      return null;
    }
    SocketStream stream = SocketStream.on(socket);
    stream.starting.incrementAndGet();
    if (socket instanceof NetSocketInternal tcp) {
      // No data handler would last: the mere making of a RecordParser removes it.
      tcp.messageHandler(message -> route(stream, message));
    } else {
      stream.install();
    }
    return new HandedSocket(stream);
  }

  private static void route(SocketStream stream, Object message) {
    Buffer data =
        message instanceof ByteBuf raw ? BufferInternal.safeBuffer(raw) : (Buffer) message;
    Handler<Buffer> own = stream.taken ? null : ownHandler(stream);
    if (own == null) {
      stream.handle(data);
    } else {
      stream.takeEarly().forEach(own::handle);
      own.handle(data);
    }
  }

  /** Acts on a handler that the actor has set. It is awake, in or just after its start. */
  public synchronized void noticeHandler(ActorDeployment deployment) {
    if (!deployment.equals(kept)
        && !stream.taken
        && (ownHandler(stream) != null || Sockets.hasFrameHandler(stream.socket))
        && deployment.current() instanceof ActorContext context) {
      kept = deployment;
      stopKeeping();
      Promise<Void> closed = context.promiseOf(Awaited.SOCKET);
      Sockets.whenClosed(stream.channel, () -> afterHandlers(closed::complete));
    }
  }

  /** Gives what has been kept to the actor's handler, or drops it as Vert.x does without one. */
  public synchronized void stopKeeping() {
    if (keeping) {
      keeping = false;
      stream.starting.decrementAndGet();
      afterHandlers(this::handOver);
    }
  }

  private void handOver() {
    Handler<Buffer> own = ownHandler(stream);
    if (stream.taken || (own == null && stream.starting.get() > 0)) {
      return;
    }
    List<Buffer> early = stream.takeEarly();
    if (!early.isEmpty()) {
      stream.resume(); // first, so that the handler can pause it; data follows in a later task
    }
    if (own != null) {
      early.forEach(own::handle);
    }
  }

  @SuppressWarnings("unchecked") // a socket is a stream of buffers
  private static @Nullable Handler<Buffer> ownHandler(SocketStream stream) {
    return Sockets.handlerOf(stream.socket) instanceof Handler<?> handler
            && !(handler instanceof SocketStream)
        ? (Handler<Buffer>) handler
        : null;
  }

  private void afterHandlers(Runnable task) {
    Contexts.later(Objects.requireNonNull(Sockets.contextOf(stream.socket)), task);
  }
}
