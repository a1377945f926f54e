package io.drl.vertx.impl.host;

import org.jspecify.annotations.Nullable;

/**
 * What a future of an {@code Actor}'s stands for.
 *
 * @param name says it in words that follow "waits for"
 * @param canBeLost whether the code that is to complete it could drop it instead
 * @param origin the application's frames that made it, under the {@code debug} option
 */
public record Awaited(String name, boolean canBeLost, @Nullable String origin) {
  static final Awaited FUTURE = losable("a future that Vert.x or a client made on its context");
  static final Awaited HELD = losable("a future that it gave to hold()");
  static final Awaited COMPOSED = losable("a future that a function such as compose() returned");
  static final Awaited CHAIN = losable("the end of a chain such as that of Future.all()");
  static final Awaited SOCKET = certain("the closing of a socket that it reads with a handler");
  static final Awaited WEB_SOCKET = certain("the close future of a WebSocket");
  static final Awaited TIMER = certain("the future of vertx.timer()");
  static final Awaited BLOCKING = certain("the future of executeBlocking()");
  static final Awaited INTERNAL_BLOCKING =
      certain("the future of a file operation, or of other blocking work of Vert.x's");

  static Awaited losable(String name) {
    return new Awaited(name, true, null);
  }

  private static Awaited certain(String name) {
    return new Awaited(name, false, null);
  }
}
