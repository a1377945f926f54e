package io.drl.vertx.impl.services;

import io.drl.vertx.ActorRef;
import io.drl.vertx.NoReplyException;
import io.drl.vertx.impl.actor.ActorRefImpl;
import io.drl.vertx.impl.actor.Hold;
import io.drl.vertx.impl.actor.KeyRef;
import io.drl.vertx.impl.actor.Node;
import io.drl.vertx.impl.actor.RefobOwner;
import io.drl.vertx.impl.actor.UsageErrors;
import io.drl.vertx.impl.config.Names;
import io.drl.vertx.impl.directory.Claims;
import io.drl.vertx.impl.directory.Key;
import io.drl.vertx.impl.monitoring.UsageLog;
import io.drl.vertx.impl.services.SystemMessages.Answer;
import io.drl.vertx.impl.services.SystemMessages.Found;
import io.drl.vertx.impl.services.SystemMessages.Lookup;
import io.drl.vertx.impl.services.SystemMessages.Register;
import io.drl.vertx.impl.services.SystemMessages.Unregister;
import io.drl.vertx.impl.services.SystemMessages.Withdraw;
import io.vertx.core.Future;
import java.util.Objects;
import java.util.concurrent.TimeoutException;

/**
 * The caller's side of register, unregister and lookup: an ask to a {@link SystemActor}.
 * Thread-safe.
 */
public final class NameClient {
  /** Keeps a claim well within the limit of a message. */
  private static final int LONGEST_NAME_BYTES = 1_000_000;

  private final Node node;
  private final Claims claims;
  private final SystemActorClient client;

  public NameClient(Node node, SystemActor systemActor) {
    claims = systemActor.nameClaims;
    client = new SystemActorClient(node);
    this.node = node;
  }

  public Future<Void> register(String name, ActorRef<?> actor) {
    check(name);
    if (actor instanceof KeyRef) {
      throw UsageLog.logged(
          new IllegalArgumentException(
              "A key reference cannot be registered under a name. It needs none: keyRef() gives it on any node."));
    }
    if (!(Objects.requireNonNull(actor, "actor") instanceof ActorRefImpl<?> ref)
        || ref.node != node) {
      throw UsageLog.logged(UsageErrors.otherSystem("The reference to register"));
    }
    // The actor's own node holds the name, so the name lasts exactly as long as that node.
    long holder = ref.target.node();
    long[] ask = new long[1];
    return client
        .ask(
            holder,
            replyTo -> {
              ask[0] = ((ActorRefImpl<?>) replyTo).askId();
              return new Register(name, actor, replyTo);
            })
        .recover(failure -> withdraw(holder, name, ask[0], failure))
        .mapEmpty();
  }

  /** The request may go on after its ask has failed, and must then take no name. */
  private Future<Answer> withdraw(long holder, String name, long ask, Throwable failure) {
    if ((failure instanceof TimeoutException || failure instanceof NoReplyException)
        && (client.confirmsClaims(holder) || node.remoting().formatOf(holder) == 0)) {
      client.tell(holder, replyTo -> new Withdraw(name, ask, replyTo));
    }
    return Future.failedFuture(failure);
  }

  public Future<Void> unregister(String name) {
    check(name);
    return locate(node.callers.awakeCaller(), name)
        .compose(holder -> client.ask(holder, replyTo -> new Unregister(name, replyTo)))
        .mapEmpty();
  }

  public <M> Future<ActorRef<M>> lookup(String name) {
    check(name);
    return StoppingCaller.obtain(node, "lookup()", caller -> lookup(caller, name));
  }

  @SuppressWarnings("unchecked") // the caller names the message type
  private <M> Future<ActorRef<M>> lookup(RefobOwner caller, String name) {
    return locate(caller, name)
        .compose(holder -> client.ask(holder, replyTo -> new Lookup(name, replyTo)))
        .map(answer -> (ActorRef<M>) ((Found) answer).actor());
  }

  private Future<Long> locate(RefobOwner caller, String name) {
    Future<Long> holder = claims.locate(name).map(found -> found == 0 ? node.id : found);
    return node.callers.forCaller(caller, holder, Hold.Reason.LOOKUP);
  }

  private static void check(String name) {
    if (Objects.requireNonNull(name, "name").isBlank()) {
      throw new IllegalArgumentException("An actor's name cannot be blank.");
    } else if (Key.isName(name)) {
      throw new IllegalArgumentException(
          "The name '" + name + "' is reserved for keys. Choose another.");
    }
    Names.checked("An actor's name", name, LONGEST_NAME_BYTES);
  }
}
