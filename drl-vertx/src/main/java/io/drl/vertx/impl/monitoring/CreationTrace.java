package io.drl.vertx.impl.monitoring;

import java.util.Arrays;
import java.util.stream.Collectors;

/** Where an outside reference or a hold was made, recorded under the {@code debug} option. */
public final class CreationTrace extends Exception {
  private static final long serialVersionUID = 1L;
  private static final int MOST_FRAMES = 8;

  /** The innermost frames past the library's own, one to a line. */
  public String frames() {
    return Arrays.stream(getStackTrace())
        .dropWhile(frame -> isOurs(frame.getClassName()))
        .limit(MOST_FRAMES)
        .map(StackTraceElement::toString)
        .collect(Collectors.joining("\n"));
  }

  private static boolean isOurs(String type) {
    return type.startsWith("io.drl.vertx.impl.")
        || type.startsWith("io.drl.vertx.rxjava3.Actor")
        || type.equals("io.drl.vertx.Actor")
        || type.equals("io.drl.vertx.ActorVerticle");
  }
}
