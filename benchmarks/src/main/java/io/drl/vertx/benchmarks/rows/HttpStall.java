package io.drl.vertx.benchmarks.rows;

import io.drl.vertx.ActorRef;
import io.drl.vertx.benchmarks.harness.Forked;
import io.drl.vertx.benchmarks.harness.Selection;
import io.drl.vertx.benchmarks.harness.Stage;
import io.drl.vertx.benchmarks.harness.Trials;
import io.drl.vertx.benchmarks.harness.Waiting;
import io.drl.vertx.benchmarks.report.Figure;
import io.drl.vertx.benchmarks.report.Outcome;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;

/** Times HTTP requests to every event loop while a large ring is collected. */
public final class HttpStall {
  private HttpStall() {}

  public static Outcome row(Selection selection) throws IOException {
    JsonObject result = selection.jvm().withHeap(Instance.LARGE_HEAP).measure(HttpStall.class);
    return Outcome.of(
        Figure.atMost(
            Figure.text(
                "Longest HTTP stall while {} actors are collected",
                Instance.million(selection.jvm().quick())),
            50,
            result.getDouble("stall"),
            " ms",
            Figure.text(
                "{} requests in {} ms; JVM pauses took {} ms, and the slowest request with them {} ms",
                result.getLong("requests"),
                result.getDouble("millis"),
                result.getLong("pauses"),
                result.getDouble("slowest"))));
  }

  public static void main(String[] arguments) {
    Forked.measure(HttpStall::measure);
  }

  private static JsonObject measure() throws Exception {
    Instance instance = Instance.open();
    List<HttpProbe> probes = new ArrayList<>();
    for (int i = 0; i < Stage.THREADS; i++) {
      probes.add(HttpProbe.deploy(instance.vertx()));
    }
    Trials.check(
        "The number of probed loops",
        Stage.THREADS,
        probes.stream().map(HttpProbe::loop).distinct().count());
    int size = Instance.million(Forked.QUICK);
    collect(instance, probes, size / 10);
    return collect(instance, probes, size);
  }

  private static JsonObject collect(Instance instance, List<HttpProbe> probes, int size)
      throws Exception {
    ActorRef<Link.Next> ring = instance.settledRing(size);
    AtomicBoolean running = new AtomicBoolean(true);
    ExecutorService clients = Executors.newCachedThreadPool();
    var watches = probes.stream().map(probe -> clients.submit(() -> probe.watch(running))).toList();
    long pausedBefore = HttpProbe.pausedMillis();
    long start = System.nanoTime();
    ring.release();
    Waiting.untilLive(instance.system(), 0);
    double millis = Trials.millisSince(start);
    running.set(false);
    List<HttpProbe.Request> requests = new ArrayList<>();
    for (var watch : watches) {
      requests.addAll(watch.get());
    }
    clients.shutdown();
    return new JsonObject()
        .put("millis", millis)
        .put("requests", requests.size())
        .put("pauses", HttpProbe.pausedMillis() - pausedBefore)
        .put("stall", requests.stream().mapToDouble(HttpProbe.Request::stall).max().orElseThrow())
        .put(
            "slowest",
            requests.stream().mapToDouble(HttpProbe.Request::millis).max().orElseThrow());
  }
}
