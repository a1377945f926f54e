package io.drl.vertx.impl.system;

import io.drl.vertx.ActorSystem;
import io.vertx.core.Promise;

/** Shows tests the trials of a system. */
public record TrialCount(long begun, boolean atRest) {
  public static TrialCount of(ActorSystem system) {
    SystemAssembly parts = ((ActorSystemImpl) system).parts;
    Promise<TrialCount> count = Promise.promise();
    parts
        .node
        .loops
        .barrier()
        .onComplete(
            behind ->
                parts.trials.submit(
                    trials -> count.complete(new TrialCount(trials.begun(), trials.isAtRest()))));
    return count.future().await();
  }
}
