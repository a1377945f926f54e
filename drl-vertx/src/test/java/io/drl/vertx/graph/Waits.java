package io.drl.vertx.graph;

import io.vertx.core.Future;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;

/** What keeps one instance awake: its holds, timers and calls. On that instance's thread. */
final class Waits {
  private final Ledger ledger;
  private final Instance owner;

  /** Holds and timers, which end with the instance. Calls must complete even so. */
  private final List<Call> pauses = new ArrayList<>();

  private int calls;

  Waits(Ledger ledger, Instance owner) {
    this.ledger = ledger;
    this.owner = owner;
  }

  /** Enters a hold or a timer, and returns what its callback must run. */
  Runnable pause(String method, Runnable then) {
    Call pause = new Call(method, owner);
    ledger.open(pause);
    pauses.add(pause);
    return () -> {
      if (pauses.remove(pause)) {
        if (!owner.isEnding()) {
          ledger.guard(pause, then);
        }
        ledger.close(pause);
      }
    };
  }

  <T> void call(Object call, Future<T> result, BiConsumer<T, Throwable> callback) {
    ledger.open(call);
    calls++;
    result.onComplete(
        (value, failure) -> {
          calls--;
          ledger.guard(call, () -> callback.accept(value, failure));
          ledger.close(call);
        });
  }

  void ownerStops() {
    ledger.check(
        !owner.life.isCollected() || (pauses.isEmpty() && calls == 0),
        owner,
        "was collected while a hold, a timer or a call kept it awake");
    pauses.forEach(ledger::close);
    pauses.clear();
  }
}
