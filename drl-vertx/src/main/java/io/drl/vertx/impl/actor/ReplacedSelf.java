package io.drl.vertx.impl.actor;

import io.drl.vertx.ActorRef;
import io.drl.vertx.NoReplyException;
import io.drl.vertx.codecs.Address;
import io.vertx.core.Future;
import java.util.function.Function;

/**
 * What {@code self()} gives an instance that a restart has replaced. It has the actor's address,
 * and reaches nobody. Immutable.
 */
final class ReplacedSelf<M> extends ActorRefImpl<M> {
  static final String REASON =
      "It came from a callback of an instance that a restart has replaced.";

  ReplacedSelf(Node node, Address actor) {
    super(node, actor);
  }

  @Override
  public void tell(M message) {
    node.monitor.deadLetter(target, message, REASON);
  }

  @Override
  public <R> Future<R> ask(Function<ActorRef<R>, M> request, long timeoutMillis) {
    return refusal();
  }

  static <R> Future<R> refusal() {
    return Future.failedFuture(NoReplyException.undelivered(REASON, null));
  }
}
