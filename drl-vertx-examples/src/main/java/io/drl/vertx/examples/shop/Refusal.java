package io.drl.vertx.examples.shop;

import io.drl.vertx.RemoteFailureException;
import io.vertx.core.VertxException;
import java.util.Optional;

/** Fails an ask that is against the shop's rules. Nothing has changed, and nothing is broken. */
final class Refusal extends VertxException {
  private static final long serialVersionUID = 1L;

  Refusal(String reason) {
    super(reason, true);
  }

  /** Gives the reason, if the failure is a refusal from this node or another. */
  static Optional<String> reason(Throwable failure) {
    if (failure instanceof RemoteFailureException remote
        && remote.className().equals(Refusal.class.getName())) {
      return Optional.ofNullable(remote.originalMessage());
    }
    return Optional.ofNullable(failure instanceof Refusal ? failure.getMessage() : null);
  }
}
