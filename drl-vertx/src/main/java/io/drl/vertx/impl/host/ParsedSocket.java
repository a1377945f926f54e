package io.drl.vertx.impl.host;

import io.vertx.core.Handler;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.internal.ContextInternal;
import io.vertx.core.streams.ReadStream;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A {@code RecordParser} or a {@code JsonParser} of a socket, which gets its data and its end
 * through a {@link SocketStream}. A parser is not thread-safe, so each call of it is a task on the
 * socket's context. Thread-safe.
 */
final class ParsedSocket<T> implements ReadStream<T> {
  private final ReadStream<T> parser;
  private final SocketStream bytes;
  private final ContextInternal context;
  private volatile Handler<Throwable> exceptionHandler = ignored -> {};

  ParsedSocket(ReadStream<T> parser, SocketStream bytes) {
    this.parser = parser;
    this.bytes = bytes;
    context = Objects.requireNonNull(Sockets.contextOf(bytes.socket));
  }

  private ReadStream<T> call(Runnable call) {
    Contexts.later(
        context,
        () -> {
          try {
            call.run();
          } catch (RuntimeException refused) {
            exceptionHandler.handle(refused);
          }
        });
    return this;
  }

  @Override
  public ReadStream<T> handler(@Nullable Handler<T> next) {
    return call(
        () -> {
          parser.handler(next);
          if (next == null) {
            bytes.handler(null);
          } else {
            stepBetween();
          }
        });
  }

  /** The parser has just given the socket handlers of its own. */
  @SuppressWarnings("unchecked") // both parsers are handlers of buffers
  private void stepBetween() {
    bytes.endHandler(Sockets.endHandlerOf(bytes.socket));
    bytes.socket.endHandler(null);
    bytes.install();
    bytes.resumeReader = parser::resume; // or it would drop its records at the end
    bytes.exceptionHandler(exceptionHandler);
    bytes.handler((Handler<Buffer>) parser);
  }

  @Override
  public ReadStream<T> exceptionHandler(@Nullable Handler<Throwable> next) {
    exceptionHandler = next == null ? ignored -> {} : next;
    return call(() -> parser.exceptionHandler(next));
  }

  @Override
  public ReadStream<T> endHandler(@Nullable Handler<Void> next) {
    return call(() -> parser.endHandler(next));
  }

  @Override
  public ReadStream<T> pause() {
    return call(parser::pause);
  }

  @Override
  public ReadStream<T> resume() {
    return call(parser::resume);
  }

  @Override
  public ReadStream<T> fetch(long amount) {
    return call(() -> parser.fetch(amount));
  }
}
