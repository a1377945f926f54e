package io.drl.vertx.benchmarks.cluster;

import io.drl.vertx.benchmarks.harness.AskLoad;
import io.drl.vertx.benchmarks.harness.Forked;
import io.drl.vertx.benchmarks.harness.Selection;
import io.drl.vertx.benchmarks.harness.Trials;
import io.drl.vertx.benchmarks.harness.Waiting;
import io.drl.vertx.benchmarks.report.Figure;
import io.drl.vertx.benchmarks.report.Outcome;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.util.List;

/** Measures what callers see while a node with live keys leaves, joins and is killed. */
public final class ShardMoves {

  private static final int RESTARTS = Forked.QUICK ? 1 : 3;

  private ShardMoves() {}

  public static Outcome row(Selection selection) throws IOException {
    JsonObject result = selection.jvm().measure(ShardMoves.class);
    String load =
        Figure.text(
            "{} asks to {} live keys; {} leaves and joins",
            result.getLong("asks"),
            AskLoad.KEYS,
            RESTARTS);
    return Outcome.of(
        Figure.atMost(
            "Failed asks while a node leaves or joins under load",
            0,
            result.getDouble("failures"),
            "",
            load),
        Figure.under("Slowest ask then", 2, result.getDouble("slowest"), " s", load),
        Figure.under(
            "End of `nodeLossGrace` until a killed node's key answers",
            1,
            result.getDouble("afterGrace"),
            " s",
            Figure.text("a grace of {} s, counted from the kill", KeyedTrio.GRACE_MILLIS / 1_000)));
  }

  public static void main(String[] arguments) {
    Forked.measure(
        () -> {
          try (KeyedTrio trio = KeyedTrio.start(KeyedTrio.Role.CLOSES_OR_OPENS)) {
            return restartUnderLoad(trio).put("afterGrace", secondsAfterGrace(trio));
          }
        });
  }

  private static JsonObject restartUnderLoad(KeyedTrio trio) throws Exception {
    List<String> keys = AskLoad.keys("live-", AskLoad.KEYS);
    AskLoad.Asker asker = KeyedTrio.asker(trio::ask);
    AskLoad.nanosEach(trio.executor(), asker, keys, 2 * keys.size());
    AskLoad load = AskLoad.begin(trio.executor(), asker, keys, Long.MAX_VALUE);
    for (int step = 0; step < 2 * RESTARTS; step++) {
      trio.c().ask();
      trio.untilShardsAmong(step % 2 == 0 ? 2 : 3);
      long everyKeyTwice = load.begun() + 2L * keys.size();
      Waiting.until(() -> load.begun() > everyKeyTwice, () -> "the load has stalled");
    }
    load.end();
    return JsonObject.of(
        "asks",
        load.begun() - AskLoad.WINDOW,
        "failures",
        load.failures(),
        "slowest",
        load.slowestSeconds());
  }

  /** The ask is sent half-way through the grace, when the node is known to be silent, and waits. */
  private static double secondsAfterGrace(KeyedTrio trio) throws Exception {
    String key = trio.keyOn("c");
    trio.c().kill();
    long killed = System.nanoTime();
    Thread.sleep(KeyedTrio.GRACE_MILLIS / 2);
    Trials.check("The count of the key's new actor", 1, Waiting.result(trio.ask(key)).value());
    return (Trials.millisSince(killed) - KeyedTrio.GRACE_MILLIS) / 1_000;
  }
}
