package io.drl.vertx.cluster;

import java.util.stream.Stream;

/** Tells an error of Vert.x's own from the library's. */
public final class EventBusErrors {
  private EventBusErrors() {}

  /** Vert.x completes the promise of a write twice if its peer closes meanwhile. */
  public static boolean isLostWrite(Throwable error) {
    return error != null
        && "Promise already completed".equals(error.getMessage())
        && Stream.of(error.getStackTrace())
            .map(StackTraceElement::getClassName)
            .takeWhile(name -> !name.endsWith(".clustered.OutboundConnection"))
            .noneMatch(name -> name.startsWith("io.drl."));
  }
}
