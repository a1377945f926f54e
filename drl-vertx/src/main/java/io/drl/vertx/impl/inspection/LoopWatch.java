package io.drl.vertx.impl.inspection;

import io.drl.vertx.impl.actor.ActorLoop;
import io.drl.vertx.impl.actor.Node;
import io.drl.vertx.impl.monitoring.Backlog;
import io.vertx.core.Future;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Reads the longest mailboxes of the event loops that answer, and names those that do not. Its
 * timer is on no event loop, since any of them may be blocked. Thread-safe.
 */
public final class LoopWatch {
  private static final long PATIENCE_MILLIS = 1_500;

  private record Probe(ActorLoop loop, long sentAt, CompletableFuture<List<Backlog>> answer) {}

  private final Node node;

  /** The last for each loop. A blocked loop gets no other, however often the page asks. */
  private final @Nullable Probe[] probes;

  public LoopWatch(Node node) {
    this.node = node;
    probes = new Probe[node.host.executors().size()];
  }

  /** Gives {@code mailboxes} and {@code silent}. */
  public Future<JsonObject> read(int limit) {
    List<Probe> sent = node.state.isStopping() ? List.of() : probeAll();
    return node.callers.toCaller(
        Future.fromCompletionStage(
            CompletableFuture.allOf(
                    sent.stream().map(Probe::answer).toArray(CompletableFuture<?>[]::new))
                .completeOnTimeout(null, PATIENCE_MILLIS, TimeUnit.MILLISECONDS)
                .thenApply(over -> report(sent, limit))));
  }

  private synchronized List<Probe> probeAll() {
    List<Probe> sent = new ArrayList<>();
    for (int i = 0; i < probes.length; i++) {
      Probe last = probes[i];
      Probe probe = last == null || last.answer.isDone() ? probe(node.loops.get(i)) : last;
      probes[i] = probe;
      sent.add(probe);
    }
    return sent;
  }

  private static Probe probe(ActorLoop loop) {
    return new Probe(
        loop,
        System.nanoTime(),
        CompletableFuture.supplyAsync(() -> loop.backlogs(cell -> true), loop.executor::execute));
  }

  private static JsonObject report(List<Probe> sent, int limit) {
    List<Backlog> backlogs = new ArrayList<>();
    JsonArray silent = new JsonArray();
    for (Probe probe : sent) {
      if (probe.answer.isDone()) {
        backlogs.addAll(probe.answer.join());
      } else {
        silent.add(describe(probe));
      }
    }
    JsonArray longest = new JsonArray();
    backlogs.stream()
        .sorted(Comparator.comparingLong(Backlog::waiting).reversed())
        .limit(limit)
        .forEach(each -> longest.add(each.toJson()));
    return JsonObject.of("mailboxes", longest, "silent", silent);
  }

  private static JsonObject describe(Probe probe) {
    JsonObject json =
        JsonObject.of(
            "loop", probe.loop.index, "millis", (System.nanoTime() - probe.sentAt) / 1_000_000);
    for (StackTraceElement frame : probe.loop.executor.stackTrace()) {
      String module = frame.getModuleName();
      if (module == null || !(module.startsWith("java.") || module.startsWith("jdk."))) {
        return json.put("at", frame.toString());
      }
    }
    return json;
  }
}
