package io.drl.vertx.impl.host;

import io.netty.channel.Channel;
import io.vertx.core.internal.http.WebSocketInternal;
import io.vertx.core.internal.net.NetSocketInternal;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What Vert.x does not show of its sockets: their Netty channels and their handlers. Stateless. */
final class Sockets {
  private static final String WEB_SOCKET = "io.vertx.core.http.impl.websocket.WebSocketImplBase";
  private static final Function<Object, @Nullable Object> TCP_HANDLER =
      HiddenFields.reader("io.vertx.core.net.impl.StreamChannelBase", "handler", Unknown.HANDLER);
  private static final Function<Object, @Nullable Object> WEB_HANDLER =
      HiddenFields.reader(WEB_SOCKET, "handler", Unknown.HANDLER);
  private static final Function<Object, @Nullable Object> WEB_FRAMES =
      HiddenFields.reader(WEB_SOCKET, "frameHandler", Unknown.HANDLER);
  private static final Function<Object, @Nullable Object> WEB_MESSAGES =
      HiddenFields.reader(WEB_SOCKET, "frameAggregator", Unknown.HANDLER);

  private enum Unknown {
    HANDLER
  }

  private Sockets() {}

  /** Null only for a socket that is known to have no data handler. */
  static @Nullable Object handlerOf(Object socket) {
    return (socket instanceof NetSocketInternal ? TCP_HANDLER : WEB_HANDLER).apply(socket);
  }

  /** Whether something is known to be a socket that drops what it receives. */
  static boolean isUnread(Object socket) {
    return handlerOf(socket) == null
        && (socket instanceof NetSocketInternal
            || (WEB_FRAMES.apply(socket) == null && WEB_MESSAGES.apply(socket) == null));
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
