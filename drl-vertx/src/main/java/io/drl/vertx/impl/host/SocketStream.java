package io.drl.vertx.impl.host;

import io.netty.channel.Channel;
import io.netty.util.AttributeKey;
import io.vertx.core.Handler;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.internal.ContextInternal;
import io.vertx.core.internal.FutureInternal;
import io.vertx.core.streams.ReadStream;
import io.vertx.core.streams.WriteStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * A TCP socket or a WebSocket as a stream that ends exactly once, after its last data, whenever and
 * however the socket closes. Vert.x's own give no end if they have closed before, or for a
 * WebSocket without a close frame, and report a failure ahead of the data that waits. Thread-safe.
 *
 * <p>It stays the socket's data handler, since a closed WebSocket accepts no other.
 */
public final class SocketStream implements ReadStream<Buffer>, Handler<Buffer> {
  private static final AttributeKey<SocketStream> OF_CHANNEL =
      AttributeKey.valueOf(SocketStream.class, "stream");

  final ReadStream<Buffer> socket;
  final Channel channel;

  /** What has come before the first handler, or null once that is no longer kept. */
  private @Nullable List<Buffer> early;

  private @Nullable Handler<Buffer> handler;
  private @Nullable Handler<Void> endHandler;
  private @Nullable Handler<Throwable> exceptionHandler;
  private volatile @Nullable Throwable failure;

  /** Whether {@code receiveFrom()} reads the socket. */
  volatile boolean taken;

  /** How many actors have been given the socket and have yet to start. */
  final AtomicInteger starting = new AtomicInteger();

  /** Lifts the back-pressure of whatever stands between the socket and the actor. */
  volatile Runnable resumeReader = () -> {};

  private SocketStream(ReadStream<Buffer> socket, Channel channel) {
    this.socket = socket;
    this.channel = channel;
  }

  /** Returns any stream that is neither a socket nor a parser of one as it is. */
  @SuppressWarnings({"unchecked", "ReferenceEquality"}) // a socket is a stream of buffers
  public static <T> ReadStream<T> around(ReadStream<T> source) {
    Object socket = Sockets.behindParser(source);
    if (Sockets.of(socket) == null || (socket != source && Sockets.contextOf(socket) == null)) {
      return source;
    }
    SocketStream stream = on(socket);
    stream.taken = true;
    stream.install();
    return socket == source ? (ReadStream<T>) stream : new ParsedSocket<>(source, stream);
  }

  /** The one for a socket. From now on it keeps what it has no handler for. */
  @SuppressWarnings("unchecked")
  static SocketStream on(Object socket) {
    Channel channel = Objects.requireNonNull(Sockets.of(socket));
    SocketStream made = new SocketStream((ReadStream<Buffer>) socket, channel);
    SocketStream stream =
        Objects.requireNonNullElse(channel.attr(OF_CHANNEL).setIfAbsent(made), made);
    synchronized (stream) {
      stream.early = Objects.requireNonNullElseGet(stream.early, ArrayList::new);
    }
    return stream;
  }

  void install() {
    unlessClosed(() -> socket.handler(this));
  }

  private static void unlessClosed(Runnable setter) {
    try {
      setter.run();
    } catch (IllegalStateException closedWebSocket) {
      // Its channel closes too, which ends this stream.
    }
  }

  /** Stops keeping data, and returns what has been kept. The socket is paused if there is any. */
  synchronized List<Buffer> takeEarly() {
    List<Buffer> kept = Objects.requireNonNullElse(early, List.of());
    early = null;
    return kept;
  }

  @Override
  public synchronized void handle(Buffer data) {
    if (handler != null) {
      handler.handle(data);
    } else if (early != null) {
      early.add(data);
      socket.pause();
    }
  }

  /** Set it last: the end goes to the other two handlers as they are now. */
  @Override
  public synchronized ReadStream<Buffer> handler(@Nullable Handler<Buffer> next) {
    handler = next;
    taken = next != null;
    if (next != null) {
      takeEarly().forEach(next::handle);
    }
    Handler<Void> ended = endHandler;
    Handler<Throwable> failed = exceptionHandler;
    if (next != null && ended != null) {
      Sockets.whenClosed(
          channel, () -> Contexts.later(contextOfClosedSocket(), () -> drain(ended, failed)));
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
    Contexts.guarded(resumeReader);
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
