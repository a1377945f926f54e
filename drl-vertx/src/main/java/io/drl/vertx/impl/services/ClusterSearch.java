package io.drl.vertx.impl.services;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.impl.actor.Node;
import io.drl.vertx.impl.inspection.Match;
import io.drl.vertx.impl.monitoring.Restarts;
import io.drl.vertx.impl.remote.Members;
import io.drl.vertx.impl.services.SystemMessages.ListRestarts;
import io.drl.vertx.impl.services.SystemMessages.Matches;
import io.drl.vertx.impl.services.SystemMessages.Restarted;
import io.drl.vertx.impl.services.SystemMessages.Search;
import io.vertx.core.Future;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds what an operator has typed, on this node or else on the others. Its failures are worded for
 * operators too. Thread-safe.
 */
public final class ClusterSearch {
  private static final long OWN_PATIENCE_MILLIS = 20_000;
  private static final long NODE_PATIENCE_MILLIS = 5_000;
  private static final Pattern ADDRESS = Pattern.compile("\\b[0-9a-f]{16}-[0-9]{1,18}\\b");

  private final Node node;
  private final Members cluster;
  private final SystemActorClient client;

  public ClusterSearch(Node node, Members cluster) {
    this.node = node;
    this.cluster = cluster;
    client = new SystemActorClient(node);
  }

  /**
   * Gives the best match first, or fails with a {@link NoSuchElementException}. An address of a
   * known node is its own match, whether or not an actor has it.
   */
  public Future<List<Match>> find(String text) {
    Address address = addressIn(text);
    if (address != null && isKnown(address.node())) {
      String home = address.node() == node.id ? node.name() : Long.toHexString(address.node());
      return Future.succeededFuture(List.of(new Match(address, home, "its address", true)));
    }
    return ask(node.id, text, OWN_PATIENCE_MILLIS)
        .recover(
            failure ->
                Future.failedFuture(
                    new IllegalStateException(
                        "This node did not finish the search. It may be closing, or an event loop may be blocked.",
                        failure)))
        .compose(
            here ->
                here.stream().anyMatch(Match::exact)
                    ? Future.succeededFuture(here)
                    : askOthers(text, here))
        .map(all -> all.stream().sorted(Comparator.comparing(match -> !match.exact())).toList());
  }

  /** Gives one entry, or none if the actor has not failed or its node cannot say. */
  public Future<List<Restarts>> restartsOf(Address actor) {
    if (actor.node() == node.id) {
      return Future.succeededFuture(Stream.ofNullable(node.monitor.restarts.of(actor)).toList());
    }
    if (!isKnown(actor.node()) || !client.confirmsClaims(actor.node())) {
      return Future.succeededFuture(List.of());
    }
    return client
        .askWithin(actor.node(), replyTo -> new ListRestarts(actor, replyTo), NODE_PATIENCE_MILLIS)
        .map(answer -> ((Restarted) answer).actors())
        .otherwise(List.of());
  }

  private static @Nullable Address addressIn(String text) {
    Matcher address = ADDRESS.matcher(text);
    // With a slash it is a type and a key, and a key may well be an address.
    return !text.contains("/") && address.find() ? Address.parse(address.group()) : null;
  }

  private boolean isKnown(long host) {
    return host == node.id
        || (node.host.vertx().isClustered()
            && (node.remoting().formatOf(host) != 0 || node.lossOf(host) != null));
  }

  private Future<List<Match>> askOthers(String text, List<Match> here) {
    return node.callers
        .toCaller(cluster.usableNodes())
        .compose(
            nodes -> {
              List<Future<List<Match>>> answers =
                  nodes.stream()
                      .filter(host -> host != node.id)
                      .map(host -> ask(host, text, NODE_PATIENCE_MILLIS))
                      .toList();
              return Future.join(answers).transform(over -> gather(text, here, answers));
            });
  }

  private Future<List<Match>> gather(
      String text, List<Match> here, List<Future<List<Match>>> answers) {
    List<Match> all = new ArrayList<>(here);
    answers.stream().filter(Future::succeeded).forEach(answer -> all.addAll(answer.result()));
    if (!all.isEmpty()) {
      return Future.succeededFuture(all);
    }
    String unsearched =
        answers.stream().anyMatch(Future::failed)
            ? " Not every node was searched: one does not answer, or runs an earlier release."
            : "";
    return Future.failedFuture(new NoSuchElementException(nothingLike(text) + unsearched));
  }

  private Future<List<Match>> ask(long host, String text, long patienceMillis) {
    return client.confirmsClaims(host)
        ? client
            .askWithin(host, replyTo -> new Search(text, replyTo), patienceMillis)
            .map(answer -> ((Matches) answer).matches())
        : Future.failedFuture("Its release knows no search.");
  }

  private String nothingLike(String text) {
    Address address = addressIn(text);
    if (address != null) {
      return "The address %s is of no node that this one knows. A node gets new addresses each time it starts."
          .formatted(address);
    } else if (!node.types.namesLikeInAnyCase(text).isEmpty()) {
      return "No actor of the class %s is live now.".formatted(text);
    } else if (text.matches("#\\d+")) {
      return "No live actor has the number %s. It has stopped, or never existed.".formatted(text);
    }
    return "No live actor has '%s' as its class, name, key, number or address.".formatted(text);
  }
}
