package io.drl.vertx.benchmarks.cluster;

import io.drl.vertx.ActorRef;
import io.drl.vertx.benchmarks.harness.AskLoad;
import io.drl.vertx.benchmarks.harness.Forked;
import io.drl.vertx.benchmarks.harness.Selection;
import io.drl.vertx.benchmarks.harness.Waiting;
import io.drl.vertx.benchmarks.pekko.PekkoSharding;
import io.drl.vertx.benchmarks.report.Figure;
import io.drl.vertx.benchmarks.report.Outcome;
import io.drl.vertx.benchmarks.report.Rounds;
import io.vertx.core.Future;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.Function;

/**
 * Times asks to keys beside Pekko's sharding, with three nodes and all requests entering by one.
 */
public final class Sharding {

  private Sharding() {}

  public static Outcome row(Selection selection) throws IOException {
    List<JsonObject> ours = new ArrayList<>();
    List<JsonObject> pekko = new ArrayList<>();
    for (int round = 0; round < Rounds.count(selection.jvm().quick()); round++) {
      ours.add(selection.jvm().measure(Sharding.class));
      pekko.add(selection.jvm().measure(PekkoSharding.class));
    }
    Rounds found = Rounds.of(ours, "getOrSpawn");
    Rounds kept = Rounds.of(ours, "kept");
    return Outcome.of(
        overPekko("Time of an ask to 100,000 live keys", "live", ours, pekko),
        overPekko("Time of an ask to one hot key", "hot", ours, pekko),
        overPekko("Time of an ask that starts its key's actor", "first", ours, pekko),
        Figure.atMost(
            "`getOrSpawn` of a live remote key and an ask, over the ask alone",
            3,
            found.over(kept),
            Figure.text("{} ns and {} ns", found.median(), kept.median())),
        Figure.atMost(
            "Heap for a live key, over all nodes",
            1_400,
            Rounds.of(ours, "heap").median(),
            " B",
            Figure.text("{} keys", AskLoad.KEYS)));
  }

  private static Figure overPekko(
      String measure, String key, List<JsonObject> ours, List<JsonObject> pekko) {
    return Figure.atMost(
        measure + ", over Pekko's",
        0.5,
        Rounds.of(ours, key).over(Rounds.of(pekko, key)),
        Figure.text(
            "{} ns and {} ns", Rounds.of(ours, key).median(), Rounds.of(pekko, key).median()));
  }

  public static void main(String[] arguments) {
    Forked.measure(
        () -> {
          try (KeyedTrio trio = KeyedTrio.start(KeyedTrio.Role.REPORTS_HEAP)) {
            Executor executor = trio.executor();
            JsonObject result =
                AskLoad.timeAll(executor, KeyedTrio.asker(trio::ask), trio.keyOn("b"));

            long before = trio.heap();
            AskLoad.nanosEach(
                executor,
                KeyedTrio.asker(trio::ask),
                AskLoad.keys("weighed-", AskLoad.KEYS),
                AskLoad.KEYS);
            result.put("heap", (double) (trio.heap() - before) / AskLoad.KEYS);

            Function<String, Future<ActorRef<Counter.Add>>> find =
                key -> trio.system().getOrSpawn(KeyedTrio.PLAIN, key);
            ActorRef<Counter.Add> kept = Waiting.result(find.apply("one"));
            List<String> one = List.of("one");
            return result
                .put(
                    "kept",
                    AskLoad.steadyNanosEach(
                        executor, KeyedTrio.asker(key -> KeyedTrio.add(kept)), one))
                .put(
                    "getOrSpawn",
                    AskLoad.steadyNanosEach(
                        executor,
                        KeyedTrio.asker(key -> find.apply(key).compose(KeyedTrio::add)),
                        one));
          }
        });
  }
}
