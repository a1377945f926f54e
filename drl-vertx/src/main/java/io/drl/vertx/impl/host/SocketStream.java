package io.drl.vertx.impl.host;

import io.netty.channel.Channel;
import io.vertx.core.Handler;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.internal.ContextInternal;
import io.vertx.core.internal.FutureInternal;
import io.vertx.core.streams.ReadStream;
import io.vertx.core.streams.WriteStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A TCP socket or a WebSocket as a stream that ends exactly once, after its last data, whenever and
 * however the socket closes. Vert.x's own give no end if they have closed before, or for a
 * WebSocket without a close frame, and report a failure ahead of the data that waits. Thread-safe.
 *
 * <p>It stays the socket's data handler, since a closed WebSocket accepts no other.
 */
public final class SocketStream implements ReadStream<Buffer>, Handler<Buffer> {
  private final ReadStream<Buffer> socket;
  private final Channel channel;

  /** What came while the socket was on its way to a new actor, or null once that has ended. */
  private @Nullable List<Buffer> early;

  private @Nullable ContextInternal earlyContext;

  private @Nullable Handler<Buffer> handler;
  private @Nullable Handler<Void> endHandler;
  private @Nullable Handler<Throwable> exceptionHandler;
  private volatile @Nullable Throwable failure;

  private SocketStream(ReadStream<Buffer> socket, Channel channel) {
    this.socket = socket;
    this.channel = channel;
  }

  /** Returns any stream that is no socket as it is. */
  @SuppressWarnings("unchecked") // a socket is a stream of buffers
  public static <T> ReadStream<T> around(ReadStream<T> source) {
    Channel channel = Sockets.of(source);
    if (channel == null) {
      return source;
    } else if (Sockets.handlerOf(source) instanceof SocketStream installed) {
      return (ReadStream<T>) installed;
    }
    SocketStream stream = new SocketStream((ReadStream<Buffer>) source, channel);
    stream.install();
    return (ReadStream<T>) stream;
  }

  /**
   * Keeps what a socket receives until a new actor has started, if nothing reads it.
   *
   * @return what to run when that start has ended, or null if nothing was done
   */
  @SuppressWarnings("unchecked")
  public static @Nullable Runnable keepEarlyData(Object socket) {
    if (!Sockets.isUnread(socket)) {
      return null;
    }
    SocketStream stream =
        new SocketStream((ReadStream<Buffer>) socket, Objects.requireNonNull(Sockets.of(socket)));
    stream.early = new ArrayList<>();
    stream.install();
    return stream::stopKeeping;
  }

  private void install() {
    unlessClosed(() -> socket.handler(this));
  }

  private static void unlessClosed(Runnable setter) {
    try {
      setter.run();
    } catch (IllegalStateException closedWebSocket) {
      // Its channel closes too, which ends this stream.
    }
  }

  /** The actor has started without {@code receiveFrom()}, and may have set a handler of its own. */
  @SuppressWarnings("unchecked")
  private void stopKeeping() {
    List<Buffer> kept;
    ContextInternal context;
    synchronized (this) {
      kept = early;
      context = earlyContext;
      early = null;
      earlyContext = null;
    }
    if (kept != null && context != null) {
      Contexts.later(
          context,
          () -> {
            if (Sockets.handlerOf(socket) instanceof Handler<?> own) {
              kept.forEach(((Handler<Buffer>) own)::handle);
            }
            socket.resume();
          });
    }
  }

  @Override
  public synchronized void handle(Buffer data) {
    if (handler != null) {
      handler.handle(data);
    } else if (early != null) {
      early.add(data);
      earlyContext = ContextInternal.current();
      socket.pause();
    }
  }

  /** Set it last: the end goes to the other two handlers as they are now. */
  @Override
  public synchronized ReadStream<Buffer> handler(@Nullable Handler<Buffer> next) {
    handler = next;
    if (next != null && early != null) {
      early.forEach(next::handle);
      early = null;
    }
    Handler<Void> ended = endHandler;
    Handler<Throwable> failed = exceptionHandler;
    if (next != null && ended != null) {
      Sockets.whenClosed(channel, () -> drain(ended, failed));
    }
    return this;
  }

  /** It is called in place of the end handler. */
  @Override
  public ReadStream<Buffer> exceptionHandler(@Nullable Handler<Throwable> next) {
    exceptionHandler = next;
    unlessClosed(() -> socket.exceptionHandler(cause -> failure = cause));
    return this;
  }

  @Override
  public ReadStream<Buffer> endHandler(@Nullable Handler<Void> next) {
    endHandler = next;
    return this;
  }

  /** What is left is in memory already, so it needs no back-pressure. */
  private void drain(Handler<Void> ended, @Nullable Handler<Throwable> failed) {
    Contexts.guarded(socket::resume);
    Contexts.later(
        contextOfClosedSocket(),
        () -> {
          Throwable cause = failure;
          if (cause != null && failed != null) {
            failed.handle(cause);
          } else {
            ended.handle(null);
          }
        });
  }

  /** Only the future of a write shows a socket's context. This one fails, and writes nothing. */
  @SuppressWarnings("unchecked")
  private ContextInternal contextOfClosedSocket() {
    return ((FutureInternal<Void>) ((WriteStream<Buffer>) socket).write(Buffer.buffer())).context();
  }

  @Override
  public ReadStream<Buffer> pause() {
    socket.pause();
    return this;
  }

  @Override
  public ReadStream<Buffer> resume() {
    socket.resume();
    return this;
  }

  @Override
  public ReadStream<Buffer> fetch(long amount) {
    socket.fetch(amount);
    return this;
  }
}
