package io.drl.vertx.examples.shop;

import io.drl.vertx.Actor;
import io.drl.vertx.ActorRef;
import io.drl.vertx.FailurePolicy;
import io.drl.vertx.SpawnOptions;
import io.vertx.core.Future;
import io.vertx.core.VertxException;

/**
 * Talks to a simulated bank, one charge at a time. After some charges its session breaks for good,
 * so only a restart helps.
 */
final class Payments extends Actor<Payments.Charge> {
  static final int CHARGES_PER_SESSION = 20;
  static final long CARD_LIMIT = 100_000;

  /** Answered with the cents that were charged. */
  record Charge(long cents, ActorRef<Long> replyTo) {}

  private int charges;

  /** While it restarts, up to 100 checkouts wait. Further ones fail at once. */
  static SpawnOptions options() {
    return new SpawnOptions().setOnFailure(FailurePolicy.RESTART).setMailboxCapacity(100);
  }

  @Override
  protected void receive(Charge charge) {
    if (charge.cents() > CARD_LIMIT) {
      charge.replyTo().fail(new Refusal("The card was declined.")); // causes no restart
    } else {
      finishFirst(callBank().onSuccess(accepted -> charge.replyTo().tell(charge.cents())));
    }
  }

  private Future<?> callBank() {
    return ++charges <= CHARGES_PER_SESSION
        ? vertx.timer(1)
        : Future.failedFuture(new VertxException("The bank has dropped the session.", true));
  }
}
