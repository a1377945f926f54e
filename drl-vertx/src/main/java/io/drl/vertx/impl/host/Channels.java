package io.drl.vertx.impl.host;

import io.netty.channel.Channel;
import io.vertx.core.internal.http.WebSocketInternal;
import io.vertx.core.internal.net.NetSocketInternal;
import org.jspecify.annotations.Nullable;

/** The Netty channels behind sockets. Stateless. */
final class Channels {
  private Channels() {}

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
