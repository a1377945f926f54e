package io.drl.vertx.impl.actor;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs one change to the facts of an actor, of outside code, or of both at once. Stateless. */
final class AtomicStep {
  private AtomicStep() {}

  /**
   * Runs the change and waits for it. A caller that is not on the actor's loop is a worker, which
   * may block.
   *
   * @param actor the actor whose facts it touches, if any
   * @param outside whether it touches the facts of outside code
   */
  static <T> T run(Node node, @Nullable ActorCell actor, boolean outside, Supplier<T> change) {
    Supplier<T> guarded =
        !outside
            ? change
            : () -> {
              synchronized (node.outsideLock) {
                return change.get();
              }
            };
    return actor == null ? guarded.get() : actor.loop.call(guarded);
  }
}
