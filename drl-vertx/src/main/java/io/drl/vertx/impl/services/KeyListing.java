package io.drl.vertx.impl.services;

import io.drl.vertx.NoReplyException;
import io.drl.vertx.impl.actor.Hold;
import io.drl.vertx.impl.actor.KeyRef;
import io.drl.vertx.impl.actor.Node;
import io.drl.vertx.impl.remote.Members;
import io.drl.vertx.impl.services.SystemMessages.Keys;
import io.drl.vertx.impl.services.SystemMessages.ListKeys;
import io.vertx.core.Future;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Asks each node for its live keys of a keyed type. Used once, on the caller's context. */
public final class KeyListing {

  /** Keeps an answer within the limit of a message, however long its keys. */
  private static final int PAGE = 4_096;

  private final Node node;
  private final Members cluster;
  private final SystemActorClient client;
  private final Set<String> found = new LinkedHashSet<>();

  public KeyListing(Node node, Members cluster) {
    this.node = node;
    this.cluster = cluster;
    client = new SystemActorClient(node);
  }

  public Future<List<String>> list(String type, int limit) {
    if (limit < 1) {
      throw new IllegalArgumentException("The limit must be 1 or more, not " + limit);
    }
    KeyRef<?> any = node.sharding.keyRef(type, "");
    // For a type that is not known here, a question fails with the reason, or waits until it is.
    Future<?> known = node.sharding.isKeyedType(type) ? Future.succeededFuture() : any.locate();
    return node.callers
        .forCaller(
            node.callers.awakeCaller(),
            known.compose(hosted -> cluster.usableNodes()),
            Hold.Reason.NODE_LIST)
        .compose(
            nodes -> {
              Future<Void> all = Future.succeededFuture();
              for (long host : nodes.stream().filter(client::confirmsClaims).toList()) {
                all = all.compose(earlier -> ask(host, type, 0, limit));
              }
              return all;
            })
        .map(all -> found.stream().limit(limit).toList());
  }

  /** A node that has gone meanwhile has no keys. */
  private Future<Void> ask(long host, String type, int skip, int limit) {
    int wanted = Math.min(PAGE, limit - found.size());
    if (wanted <= 0) {
      return Future.succeededFuture();
    }
    return client
        .ask(host, replyTo -> new ListKeys(type, skip, wanted, replyTo))
        .compose(
            answer -> {
              List<String> page = ((Keys) answer).keys();
              found.addAll(page);
              return page.size() < wanted
                  ? Future.succeededFuture()
                  : ask(host, type, skip + wanted, limit);
            },
            failure ->
                failure instanceof NoReplyException && host != node.id
                    ? Future.succeededFuture()
                    : Future.failedFuture(failure));
  }
}
