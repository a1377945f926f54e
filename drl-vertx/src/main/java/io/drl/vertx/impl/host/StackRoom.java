package io.drl.vertx.impl.host;

/**
 * Makes a stack overflow happen before a step that must not be cut in two. Netty's queues and the
 * event bus do not survive one in their midst. Stateless.
 */
public final class StackRoom {
  private static final int FRAMES = 96;

  private StackRoom() {}

  /** Throws a {@link StackOverflowError} unless a few thousand bytes of stack are left. */
  public static void require() {
    descend(FRAMES, 1, 2, 3, 4, 5, 6);
  }

  /** The same with room for several steps, so that none of their own checks fails halfway. */
  public static void requireForSeveralSteps() {
    descend(4 * FRAMES, 1, 2, 3, 4, 5, 6);
  }

  /** For work that can as well be left to a later task. */
  public static boolean hasRoomForSeveralSteps() {
    try {
      requireForSeveralSteps();
      return true;
    } catch (StackOverflowError full) {
      return false;
    }
  }

  /** Uses each argument after the call, so that every frame has to keep them all. */
  private static long descend(int frames, long a, long b, long c, long d, long e, long f) {
    return frames == 0
        ? a
        : (((((descend(frames - 1, b, c, d, e, f, a) ^ a) + b) ^ c) + d) ^ e) + f;
  }
}
