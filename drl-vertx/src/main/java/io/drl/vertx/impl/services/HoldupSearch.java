package io.drl.vertx.impl.services;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.impl.actor.Holdup;
import io.drl.vertx.impl.actor.KeyRef;
import io.drl.vertx.impl.actor.Node;
import io.drl.vertx.impl.services.SystemMessages.Held;
import io.drl.vertx.impl.services.SystemMessages.WhyHeld;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/**
 * Finds out why an ask is about to time out, by following the asks of actors that take no message.
 * Thread-safe.
 */
public final class HoldupSearch {

  /** Many asks time out together, and those to one target share a search. */
  private static final int MOST_AT_ONCE = 64;

  private static final int MOST_ACTORS = 64;
  private static final long PATIENCE_MILLIS = 1_000;

  private final Node node;
  private final SystemActorClient client;
  private final Map<Object, Future<String>> running = new ConcurrentHashMap<>();

  public HoldupSearch(Node node) {
    this.node = node;
    client = new SystemActorClient(node);
  }

  /** Gives sentences about an address or a key, or none. It never fails, and may never complete. */
  public Future<String> explain(Object target) {
    Future<String> shared = running.get(target);
    if (shared != null) {
      return shared;
    } else if (running.size() >= MOST_AT_ONCE || node.state.isStopping()) {
      return Future.succeededFuture("");
    }
    Promise<String> found = Promise.promise();
    running.put(target, found.future());
    Future.succeededFuture()
        .compose(begun -> visit(target, List.of(), new HashSet<>()))
        .map(Finding::text)
        .otherwise("")
        .onComplete(ended -> running.remove(target))
        .onComplete(found);
    return found.future();
  }

  private record Finding(String text, boolean cycle) {
    static final Finding NONE = new Finding("", false);
  }

  private Future<Finding> visit(Object target, List<String> path, Set<String> seen) {
    return read(target)
        .compose(
            holdup -> {
              String actor = holdup.actor();
              if (path.contains(actor)) {
                return Future.succeededFuture(new Finding(describeCycle(path, actor), true));
              } else if (holdup.state().isEmpty()
                  || seen.size() >= MOST_ACTORS
                  || !seen.add(actor)) {
                return Future.succeededFuture(Finding.NONE);
              }
              List<String> longer = Stream.concat(path.stream(), Stream.of(actor)).toList();
              Future<Finding> behind = Future.succeededFuture(Finding.NONE);
              for (Object next :
                  Stream.concat(holdup.asked().stream(), holdup.askedKeys().stream()).toList()) {
                behind =
                    behind.compose(
                        earlier ->
                            earlier.cycle
                                ? Future.succeededFuture(earlier)
                                : visit(next, longer, seen)
                                    .map(
                                        found ->
                                            found.cycle || earlier.text.isEmpty() ? found : earlier)
                                    .otherwise(earlier));
              }
              return behind.map(
                  found ->
                      found.cycle
                          ? found
                          : new Finding(
                              "%s %s.%s"
                                  .formatted(
                                      actor,
                                      holdup.state(),
                                      found.text.isEmpty()
                                          ? ""
                                          : " It waits for an answer, and " + found.text),
                              false));
            });
  }

  private static String describeCycle(List<String> path, String again) {
    return "It is held up by a cycle of asks, in which no actor takes a message before its own ask is answered: %s asks %s. Have one of them ask outside start(), finishFirst() and handle(), and not await the answer."
        .formatted(String.join(" asks ", path), again);
  }

  private Future<Holdup> read(Object target) {
    if (target instanceof KeyRef<?> key) {
      return key.locate(PATIENCE_MILLIS).compose(address -> read(Address.parse(address)));
    }
    Address actor = (Address) target;
    if (actor.node() == node.id) {
      return Holdup.of(node, actor);
    }
    return client.confirmsClaims(actor.node())
        ? client
            .askWithin(actor.node(), replyTo -> new WhyHeld(actor, replyTo), PATIENCE_MILLIS)
            .map(answer -> ((Held) answer).holdup())
        : Future.failedFuture("Its node runs a release that does not say.");
  }
}
