package io.drl.vertx.graph;

import io.drl.vertx.FailurePolicy;
import io.drl.vertx.SpawnOptions;
import io.vertx.core.ThreadingModel;
import java.util.List;

/** The kind of an actor. */
record Traits(ThreadingModel model, boolean async, FailurePolicy policy, int capacity) {
  /** The commonest kind, and the only one whose messages need no mailbox. */
  static final Traits PLAIN = of(ThreadingModel.EVENT_LOOP);

  static Traits of(ThreadingModel model) {
    return new Traits(model, false, FailurePolicy.RESUME, 0);
  }

  static Traits random(Dice dice, List<ThreadingModel> models) {
    if (!dice.oneIn(5)) {
      return PLAIN;
    }
    return new Traits(
        dice.oneIn(3) ? dice.among(models) : ThreadingModel.EVENT_LOOP,
        dice.oneIn(4),
        dice.among(List.of(FailurePolicy.values())),
        dice.oneIn(4) ? dice.between(1, 3) : 0);
  }

  SpawnOptions options() {
    return new SpawnOptions()
        .setThreadingModel(model)
        .setOnFailure(policy)
        .setMailboxCapacity(capacity);
  }
}
