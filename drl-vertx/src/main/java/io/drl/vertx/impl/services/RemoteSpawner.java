package io.drl.vertx.impl.services;

import io.drl.vertx.NoReplyException;
import io.drl.vertx.impl.actor.Hold;
import io.drl.vertx.impl.actor.Node;
import io.drl.vertx.impl.actor.Spawner;
import io.drl.vertx.impl.loop.Addresses;
import io.drl.vertx.impl.message.RefRewriter;
import io.drl.vertx.impl.remote.Members;
import io.drl.vertx.impl.services.SystemMessages.Answer;
import io.drl.vertx.impl.services.SystemMessages.Dispatch;
import io.drl.vertx.impl.services.SystemMessages.Done;
import io.drl.vertx.impl.services.SystemMessages.Failed;
import io.drl.vertx.impl.services.SystemMessages.Found;
import io.drl.vertx.impl.services.SystemMessages.Inquire;
import io.drl.vertx.impl.services.SystemMessages.Refused;
import io.drl.vertx.impl.services.SystemMessages.Spawn;
import io.vertx.core.Future;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Supplier;

/**
 * The {@link SystemActor}'s part in spawning by type name. Owned by the system actor.
 *
 * <p>A caller hands its request to its own node's system actor, so the argument's references are
 * passed on at once, even if the chosen node has yet to join. That system actor asks the chosen
 * node's.
 */
final class RemoteSpawner {

  /** Ends the refusal of a node that spawns nothing more. It is part of the wire format. */
  private static final String CLOSING = "' is closing.";

  private final Node node;
  private final Members cluster;
  private final ActorFactories factories;
  private final SystemActorClient client;

  /** The types that each node is known to have. */
  private final Map<Long, Set<String>> offered = new HashMap<>();

  private int turn;

  RemoteSpawner(Node node, Members cluster, ActorFactories factories) {
    this.node = node;
    this.cluster = cluster;
    this.factories = factories;
    client = new SystemActorClient(node);
  }

  /** Chooses the node and has it spawn. */
  Future<Answer> dispatch(Dispatch request) {
    String type = request.type();
    Future<Answer> spawned =
        request.node() == null
            ? hold(cluster.usableNodes())
                .compose(
                    all ->
                        onFirstWith(
                            type, inTurn(all), 0, (host, next) -> spawnOrPass(host, request, next)))
            : hold(cluster.findNode(request.node()))
                .compose(host -> inquire(host, type, true).compose(has -> spawnOn(host, request)));
    return spawned.otherwise(Failed::new);
  }

  /** Says whether this node has a type. It is asked first, since an argument may need the same. */
  Future<Answer> answer(Inquire request) {
    Future<Void> waited =
        request.patient()
            ? factories.await(request.type(), node.loops.get(0).executor)
            : Future.succeededFuture();
    return hold(waited)
        .map(ignored -> factories.get(request.type(), node.name()))
        .<Answer>map(factory -> new Done())
        .otherwise(unknown -> new Refused(String.valueOf(unknown.getMessage())));
  }

  Answer closing() {
    return new Refused("Node '" + node.name() + CLOSING);
  }

  Answer spawn(Spawn request) {
    try {
      ActorFactories.Factory factory = factories.get(request.type(), node.name());
      return new Found(
          Spawner.spawn(
              node.callers.caller("spawn()"),
              factory.options(),
              factory.make(),
              request.argument()));
    } catch (Throwable e) {
      return new Refused(
          "Node '%s' could not spawn a '%s': %s".formatted(node.name(), request.type(), e));
    }
  }

  /** Releases the system actor's copies, which would otherwise wait for the JVM to collect them. */
  static void releaseWithin(Object message) {
    RefRewriter.replaceEach(
        message,
        ref -> {
          ref.release();
          return ref;
        });
  }

  private Future<Answer> spawnOn(long host, Dispatch request) {
    Object argument = request.argument();
    return client
        .ask(host, replyTo -> new Spawn(request.type(), argument, replyTo))
        .recover(
            failure ->
                failure instanceof NoReplyException && node.lossOf(host) == null
                    ? whyUnanswered(host, request.type())
                    : Future.failedFuture(failure));
  }

  /** A system actor that has stopped leaves a second question unanswered too. */
  private Future<Answer> whyUnanswered(long host, String type) {
    return client
        .ask(host, replyTo -> new Inquire(type, false, replyTo))
        .transform(
            again ->
                Future.failedFuture(
                    new NoReplyException(
                        again.failed()
                            ? "The '%s' was not spawned, since node '%x%s"
                                .formatted(type, host, CLOSING)
                            : "The '%s' was not spawned. Its node could not decode the argument: call registerMessageType there, before registerActorType."
                                .formatted(type))));
  }

  private List<Long> inTurn(List<Long> nodes) {
    List<Long> rotated = new ArrayList<>(nodes);
    Collections.rotate(rotated, turn--);
    if (node.state.isShuttingDown() && rotated.remove(Long.valueOf(node.id))) {
      rotated.add(node.id);
    }
    return rotated;
  }

  /** Goes round twice: the second time it waits for nodes that are still starting up. */
  private <T> Future<T> onFirstWith(
      String type,
      List<Long> nodes,
      int attempt,
      BiFunction<Long, Supplier<Future<T>>, Future<T>> use) {
    if (attempt == 2 * nodes.size()) {
      return Future.failedFuture(
          new IllegalStateException(
              "No node that answers has the actor type '%s', or those that do are closing or have full links. Call registerActorType on one."
                  .formatted(type)));
    }
    long host = nodes.get(attempt % nodes.size());
    Supplier<Future<T>> next = () -> onFirstWith(type, nodes, attempt + 1, use);
    return inquire(host, type, attempt >= nodes.size())
        .compose(has -> use.apply(host, next), refused -> next.get());
  }

  private Future<Answer> spawnOrPass(long host, Dispatch request, Supplier<Future<Answer>> next) {
    return hasRoom(host)
        ? spawnOn(host, request)
            .recover(
                failure -> wasClosing(host, failure) ? next.get() : Future.failedFuture(failure))
        : next.get();
  }

  /** The next node in turn that has a type and can have keys. */
  Future<Long> nodeForKeys(String type) {
    List<Long> released = new ArrayList<>();
    return hold(cluster.usableNodes())
        .compose(
            all ->
                this.<Long>onFirstWith(
                    type,
                    inTurn(all),
                    0,
                    (host, next) ->
                        host != node.id && node.remoting().isOnFormatOne(host) && released.add(host)
                            ? next.get()
                            : Future.succeededFuture(host)))
        .recover(
            none ->
                Future.failedFuture(
                    released.isEmpty()
                        ? none
                        : new IllegalStateException(
                            "Only nodes with wire format 1, which has no keyed actors, have the actor type '%s'. Upgrade drl-vertx there."
                                .formatted(type))));
  }

  private boolean hasRoom(long host) {
    return host == node.id || node.remoting().hasRoom(Addresses.systemActor(host), false);
  }

  /** Whether a spawn failed since its node closes, and so has left no actor behind. */
  private boolean wasClosing(long host, Throwable failure) {
    return cluster.hasClosed(host) || String.valueOf(failure.getMessage()).endsWith(CLOSING);
  }

  private Future<?> inquire(long host, String type, boolean patient) {
    if (offered.getOrDefault(host, Set.of()).contains(type)) {
      return Future.succeededFuture();
    }
    offered.keySet().removeIf(other -> node.lossOf(other) != null);
    return client
        .ask(host, replyTo -> new Inquire(type, patient && host != node.id, replyTo))
        .onSuccess(done -> offered.computeIfAbsent(host, key -> new HashSet<>()).add(type));
  }

  private <T> Future<T> hold(Future<T> work) {
    return node.callers.forCaller(node.callers.awakeCaller(), work, Hold.Reason.REMOTE_SPAWN);
  }
}
