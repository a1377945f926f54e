package io.drl.vertx.impl.life;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.impl.protocol.HeldKey;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What the weak holds of an actor need of its node. Called on the actor's loop. */
public interface HoldContext {
  /** Runs a step on an actor's key under that one's guard, or returns null if it has none. */
  <T> @Nullable T withKey(Address actor, Function<HeldKey, @Nullable T> step);

  /** Has a trial begin with an actor of this node, after at least a delay. */
  void suspect(Address actor, long delayMillis);
}
