package io.drl.vertx.impl.system;

import io.drl.vertx.ActorSystem;
import io.vertx.core.Promise;
import java.util.Map;

/** Shows tests how far a system has come in looking for self-kept actors. */
public final class SelfKeptLooks {
  private SelfKeptLooks() {}

  /** The looks at each class that is being watched, after every alarm that has rung so far. */
  public static Map<String, Long> of(ActorSystem system) {
    SystemAssembly parts = ((ActorSystemImpl) system).parts;
    Promise<Map<String, Long>> looks = Promise.promise();
    parts.node.loops.get(0).executor.execute(() -> looks.complete(parts.selfKept.looks()));
    return looks.future().await();
  }
}
