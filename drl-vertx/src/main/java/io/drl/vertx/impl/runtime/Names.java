package io.drl.vertx.impl.runtime;

import io.drl.vertx.ActorRef;
import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Refob;
import io.vertx.core.Future;
import java.util.Objects;
import java.util.function.Function;

/**
 * The caller's side of register, unregister and lookup: an ask to a {@link Porter}. Thread-safe.
 */
final class Names {
  private final Node node;

  Names(Node node) {
    this.node = node;
  }

  Future<Void> register(String name, ActorRef<?> actor) {
    check(name);
    if (!(Objects.requireNonNull(actor, "actor") instanceof Handle<?> handle)
        || handle.node != node) {
      throw Mistakes.otherSystem("The reference to register");
    }
    // The actor's own node holds the name, so the name lasts exactly as long as that node.
    return ask(handle.target.node(), replyTo -> new Porter.Register(name, actor, replyTo))
        .mapEmpty();
  }

  Future<Void> unregister(String name) {
    check(name);
    return locate(node.awakeCaller(), name)
        .compose(holder -> ask(holder, replyTo -> new Porter.Unregister(name, replyTo)))
        .mapEmpty();
  }

  @SuppressWarnings("unchecked") // the caller names the message type
  <M> Future<ActorRef<M>> lookup(String name) {
    check(name);
    return locate(node.caller("lookup()"), name)
        .compose(holder -> ask(holder, replyTo -> new Porter.Lookup(name, replyTo)))
        .map(answer -> (ActorRef<M>) ((Porter.Found) answer).actor());
  }

  private Future<Long> locate(Owner caller, String name) {
    Future<Long> holder = node.remote.locate(name);
    return node.forCaller(caller, holder, "a lookup");
  }

  /** Asks a node's porter. It is a root, so a reference to it needs nobody's leave. */
  Future<Porter.Answer> ask(
      long porter, Function<ActorRef<Porter.Answer>, Porter.Request> request) {
    return ask(porter, request, node.options.getAskTimeout());
  }

  Future<Porter.Answer> ask(
      long porter, Function<ActorRef<Porter.Answer>, Porter.Request> request, long timeoutMillis) {
    Outside outside = node.outside();
    Address target = Addresses.porter(porter);
    Handle<Porter.Request> handle = new Handle<>(node, target, 0);
    outside.perform(
        () ->
            handle.bind(
                outside, outside.facts.activate(Refob.untracked(outside.address(), target, 0))));
    try {
      return handle.ask(request, timeoutMillis).compose(Names::outcome);
    } finally {
      handle.release();
    }
  }

  private static Future<Porter.Answer> outcome(Porter.Answer answer) {
    if (answer instanceof Porter.Refused refused) {
      return Future.failedFuture(new IllegalStateException(refused.why()));
    } else if (answer instanceof Porter.Failed failed) {
      return Future.failedFuture(failed.cause());
    }
    return Future.succeededFuture(answer);
  }

  private static void check(String name) {
    if (Objects.requireNonNull(name, "name").isBlank()) {
      throw new IllegalArgumentException("An actor's name cannot be blank.");
    }
  }
}
