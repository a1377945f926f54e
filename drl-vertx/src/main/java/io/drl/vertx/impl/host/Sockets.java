package io.drl.vertx.impl.host;

import io.netty.channel.Channel;
import io.vertx.core.Handler;
import io.vertx.core.internal.ContextInternal;
import io.vertx.core.internal.http.WebSocketInternal;
import io.vertx.core.internal.net.NetSocketInternal;
import io.vertx.core.parsetools.RecordParser;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What Vert.x does not show of its sockets: their Netty channels and their handlers. Stateless. */
final class Sockets {
  private static final String TCP_SOCKET = "io.vertx.core.net.impl.StreamChannelBase";
  private static final String WEB_SOCKET = "io.vertx.core.http.impl.websocket.WebSocketImplBase";
  private static final Function<Object, @Nullable Object> TCP_HANDLER =
      HiddenFields.reader(TCP_SOCKET, "handler", Unknown.HANDLER);
  private static final Function<Object, @Nullable Object> WEB_HANDLER =
      HiddenFields.reader(WEB_SOCKET, "handler", Unknown.HANDLER);
  private static final Function<Object, @Nullable Object> WEB_FRAMES =
      HiddenFields.reader(WEB_SOCKET, "frameHandler", Unknown.HANDLER);
  private static final Function<Object, @Nullable Object> WEB_MESSAGES =
      HiddenFields.reader(WEB_SOCKET, "frameAggregator", Unknown.HANDLER);

  private static final Function<Object, @Nullable Object> TCP_END =
      HiddenFields.reader(TCP_SOCKET, "endHandler");
  private static final Function<Object, @Nullable Object> WEB_END =
      HiddenFields.reader(WEB_SOCKET, "endHandler");
  private static final Function<Object, @Nullable Object> TCP_CONTEXT =
      HiddenFields.reader("io.vertx.core.net.impl.ConnectionBase", "context");
  private static final Function<Object, @Nullable Object> WEB_CONTEXT =
      HiddenFields.reader(WEB_SOCKET, "context");
  private static final Function<Object, @Nullable Object> RECORDS_FROM =
      HiddenFields.reader("io.vertx.core.parsetools.impl.RecordParserImpl", "stream");
  private static final Function<Object, @Nullable Object> JSON_FROM =
      HiddenFields.reader("io.vertx.core.parsetools.impl.JsonParserImpl", "stream");

  private enum Unknown {
    HANDLER
  }

  private Sockets() {}

  /** Null only for a socket that is known to have no data handler. */
  static @Nullable Object handlerOf(Object socket) {
    return (socket instanceof NetSocketInternal ? TCP_HANDLER : WEB_HANDLER).apply(socket);
  }

  /** Whether something is known to be a socket to which the application has given no handler. */
  static boolean isUnread(Object socket) {
    Object handler = handlerOf(socket);
    return (handler == null || handler instanceof SocketStream) && !hasFrameHandler(socket);
  }

  /** Whether a WebSocket may have a handler for its frames or its whole messages. */
  static boolean hasFrameHandler(Object socket) {
    return !(socket instanceof NetSocketInternal)
        && (WEB_FRAMES.apply(socket) != null || WEB_MESSAGES.apply(socket) != null);
  }

  @SuppressWarnings("unchecked") // the type of both fields
  static @Nullable Handler<Void> endHandlerOf(Object socket) {
    return (Handler<Void>) (socket instanceof NetSocketInternal ? TCP_END : WEB_END).apply(socket);
  }

  /** Where a socket calls its handlers, or null if that is hidden. */
  static @Nullable ContextInternal contextOf(Object socket) {
    return (ContextInternal)
        (socket instanceof NetSocketInternal ? TCP_CONTEXT : WEB_CONTEXT).apply(socket);
  }

  /**
   * The stream that a {@code RecordParser} or a {@code JsonParser} is known to read, or else the
   * given one.
   */
  static Object behindParser(Object stream) {
    return Objects.requireNonNullElse(
        (stream instanceof RecordParser ? RECORDS_FROM : JSON_FROM).apply(stream), stream);
  }

  /** The channel of a TCP socket or a WebSocket, or null for anything else. */
  static @Nullable Channel of(Object socket) {
    if (socket instanceof NetSocketInternal tcp) {
      return tcp.channelHandlerContext().channel();
    }
    return socket instanceof WebSocketInternal web ? web.channelHandlerContext().channel() : null;
  }

  /** Runs an action once a channel has closed and Vert.x has passed that on to its context. */
  static void whenClosed(Channel channel, Runnable action) {
    channel.closeFuture().addListener(closed -> afterLastEvent(channel, action));
  }

  /** The task that takes a channel off its event loop is the one that fires its last events. */
  private static void afterLastEvent(Channel channel, Runnable action) {
    Contexts.guarded(
        () ->
            channel
                .eventLoop()
                .execute(channel.isRegistered() ? () -> afterLastEvent(channel, action) : action));
  }
}
