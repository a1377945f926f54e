package io.drl.vertx.impl.system;

import io.drl.vertx.ActorSystem;
import java.util.function.Consumer;

/** Lets an integration learn of each class of actor, with no timer to poll for them. Stateless. */
public final class TypeWatch {
  private TypeWatch() {}

  /**
   * Reports the name of each class that has had an actor, at least once, until the result is run. A
   * new class is reported on the thread of its first spawn.
   */
  public static Runnable start(ActorSystem system, Consumer<String> listener) {
    if (!(system instanceof ActorSystemImpl local)) {
      throw new IllegalArgumentException(
          "Pass the system that ActorSystem.create or ActorSystem.of returned, not "
              + system
              + ".");
    }
    return local.node.types.watchTypes(listener);
  }
}
