package io.drl.vertx.impl.runtime;

import io.drl.vertx.ActorRef;
import io.drl.vertx.NoReplyException;
import io.drl.vertx.Placement;
import io.drl.vertx.SpawnOptions;
import io.drl.vertx.impl.message.Walk;
import io.vertx.core.Future;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The {@link Porter}'s part in spawning by type name. Owned by the porter.
 *
 * <p>A caller hands its request to its own node's porter, so the argument's references are passed
 * on at once, even if the chosen node has yet to join. That porter asks the chosen node's.
 */
final class RemoteSpawning {
  private static final SpawnOptions SPREAD = new SpawnOptions().setPlacement(Placement.SPREAD);

  private final Node node;
  private final Names porters;

  /** The types that each node is known to have. */
  private final Map<Long, Set<String>> offered = new HashMap<>();

  private int turn;

  RemoteSpawning(Node node) {
    this.node = node;
    this.porters = new Names(node);
  }

  /** The caller's side, on any thread. A null node name means any node. */
  @SuppressWarnings("unchecked") // the caller names the message type
  static <M> Future<ActorRef<M>> request(
      Node node, @Nullable String nodeName, String type, @Nullable Object argument) {
    String call = nodeName == null ? "spawnAnywhere()" : "spawnOn()";
    ActorFactories.checked(type);
    node.requireOpen(call);
    node.caller(call);
    return new Names(node)
        .ask(node.id, replyTo -> new Porter.Dispatch(nodeName, type, argument, replyTo))
        .map(answer -> (ActorRef<M>) ((Porter.Found) answer).actor());
  }

  /** Chooses the node and has it spawn. */
  Future<Porter.Answer> dispatch(Porter.Dispatch request) {
    String type = request.type();
    Future<Long> chosen =
        request.node() == null
            ? hold(node.remote.usableNodes()).compose(all -> firstWith(type, inTurn(all), 0))
            : hold(node.remote.findNode(request.node()))
                .compose(host -> inquire(host, type, true).map(host));
    return chosen.compose(host -> spawnOn(host, request)).otherwise(Porter.Failed::new);
  }

  /** Says whether this node has a type. It is asked first, since an argument may need the same. */
  Future<Porter.Answer> answer(Porter.Inquire request) {
    Future<Void> waited =
        request.patient()
            ? node.factories.await(request.type(), node.loops[0].lane)
            : Future.succeededFuture();
    return hold(waited)
        .map(ignored -> node.factories.get(request.type(), node.name()))
        .<Porter.Answer>map(factory -> new Porter.Done())
        .otherwise(unknown -> new Porter.Refused(String.valueOf(unknown.getMessage())));
  }

  Porter.Answer spawn(Porter.Spawn request) {
    try {
      return new Porter.Found(
          Spawning.spawn(
              node.caller("spawn()"),
              SPREAD,
              node.factories.get(request.type(), node.name()),
              request.argument()));
    } catch (RuntimeException | LinkageError e) {
      return new Porter.Refused(
          "Node '%s' could not spawn a '%s': %s".formatted(node.name(), request.type(), e));
    }
  }

  /** Releases the porter's copies, which would otherwise wait for the JVM to collect them. */
  static void releaseWithin(Object message) {
    new Walk() {
      @Override
      protected ActorRef<?> replace(ActorRef<?> ref) {
        ref.release();
        return ref;
      }
    }.rewrite(message);
  }

  private Future<Porter.Answer> spawnOn(long host, Porter.Dispatch request) {
    Object argument = request.argument();
    return porters
        .ask(host, replyTo -> new Porter.Spawn(request.type(), argument, replyTo))
        .recover(
            failure ->
                Future.failedFuture(
                    failure instanceof NoReplyException && node.remote.lossOf(host) == null
                        ? new NoReplyException(
                            ("The '%s' was not spawned. Its node is closing, or could not decode the"
                                    + " argument: call registerMessageType there, before"
                                    + " registerActorType.")
                                .formatted(request.type()))
                        : failure));
  }

  private List<Long> inTurn(List<Long> nodes) {
    List<Long> rotated = new ArrayList<>(nodes);
    Collections.rotate(rotated, turn--);
    return rotated;
  }

  /** Goes round twice: the second time it waits for nodes that are still starting up. */
  private Future<Long> firstWith(String type, List<Long> nodes, int attempt) {
    if (attempt == 2 * nodes.size()) {
      return Future.failedFuture(
          new IllegalStateException(
              "No node that answers has the actor type '%s'. Call registerActorType on one."
                  .formatted(type)));
    }
    long host = nodes.get(attempt % nodes.size());
    return inquire(host, type, attempt >= nodes.size())
        .map(host)
        .recover(refused -> firstWith(type, nodes, attempt + 1));
  }

  private Future<?> inquire(long host, String type, boolean patient) {
    if (offered.getOrDefault(host, Set.of()).contains(type)) {
      return Future.succeededFuture();
    }
    offered.keySet().removeIf(other -> node.remote.lossOf(other) != null);
    return porters
        .ask(host, replyTo -> new Porter.Inquire(type, patient && host != node.id, replyTo))
        .onSuccess(done -> offered.computeIfAbsent(host, key -> new HashSet<>()).add(type));
  }

  private <T> Future<T> hold(Future<T> work) {
    return node.forCaller(node.caller("spawnOn()"), work, "a remote spawn");
  }
}
