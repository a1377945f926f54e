package io.drl.vertx.benchmarks.cluster;

import io.drl.vertx.ActorRef;
import io.drl.vertx.DrlStatistics;
import io.drl.vertx.benchmarks.harness.Forked;
import io.drl.vertx.benchmarks.harness.Selection;
import io.drl.vertx.benchmarks.harness.Trials;
import io.drl.vertx.benchmarks.harness.Waiting;
import io.drl.vertx.benchmarks.report.Figure;
import io.drl.vertx.benchmarks.report.Outcome;
import io.drl.vertx.benchmarks.rows.Link;
import io.vertx.core.Future;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/**
 * Measures gossip about actors on "a" that a root on "c" keeps. Each forms a cycle with an actor on
 * "b", so that only summaries can show when it is garbage.
 */
public final class Summaries {
  private static final int MANY = Forked.QUICK ? 10_000 : 100_000;
  private static final int FEW = MANY / 10;
  private static final int BATCH = 500;
  private static final int CHANGE = 100;
  private static final Duration QUIET = Duration.ofSeconds(Forked.QUICK ? 2 : 4);

  /** What counts as in proportion: numbers on the wire grow a little longer with the graph. */
  private static final double MOST_GROWTH = 1.5;

  private final Trio trio;
  private final ActorRef<Keeper.Order> pairer;
  private final ActorRef<Keeper.Order> keeper;
  private int kept;

  private Summaries(Trio trio) throws Exception {
    this.trio = trio;
    pairer = trio.keeperOn("b");
    keeper = trio.keeperOn("c");
  }

  public static Outcome row(Selection selection) throws IOException {
    JsonObject result = selection.jvm().measure(Summaries.class);
    long many = result.getLong("many");
    long few = result.getLong("few");
    return Outcome.of(
        Figure.atMost(
            Figure.text("Frames other than heartbeats, with {} actors kept remotely", many),
            0,
            result.getLong("frames"),
            "",
            Figure.text(
                "{} heartbeats in {} s, from three nodes",
                result.getLong("heartbeats"),
                result.getLong("seconds"))),
        ratio(
            Figure.text("Summary bytes per actor at {} actors, over {}", many, few),
            result,
            "growMany",
            "growFew"),
        ratio(
            Figure.text("Gossip bytes per dropped actor among {}, over {}", many, few),
            result,
            "dropMany",
            "dropFew"),
        ratio(
            Figure.text("Gossip bytes per dropped actor when {} go, over {}", 10 * CHANGE, CHANGE),
            result,
            "dropMore",
            "dropMany"));
  }

  private static Figure ratio(String measure, JsonObject result, String over, String under) {
    double top = result.getDouble(over);
    double bottom = result.getDouble(under);
    return Figure.atMost(
        measure, MOST_GROWTH, top / bottom, "", Figure.text("{} bytes and {} bytes", top, bottom));
  }

  public static void main(String[] arguments) {
    Forked.measure(
        () -> {
          try (Trio trio = Trio.start()) {
            return new Summaries(trio).measure();
          }
        });
  }

  private JsonObject measure() throws Exception {
    JsonObject result = JsonObject.of("many", MANY, "few", FEW, "seconds", QUIET.toSeconds());
    result.put("growFew", growTo(FEW)).put("dropFew", drop(CHANGE)).put("growMany", growTo(MANY));
    long frames = trio.total(Summaries::otherFrames);
    long heartbeats = trio.total(DrlStatistics::getHeartbeatsSent);
    Thread.sleep(QUIET.toMillis());
    result.put("frames", trio.total(Summaries::otherFrames) - frames);
    result.put("heartbeats", trio.total(DrlStatistics::getHeartbeatsSent) - heartbeats);
    return result.put("dropMany", drop(CHANGE)).put("dropMore", drop(10 * CHANGE));
  }

  private static long otherFrames(DrlStatistics numbers) {
    return numbers.getFramesSent() - numbers.getHeartbeatsSent();
  }

  /** Returns the bytes of gossip for each new actor. */
  private double growTo(int size) throws Exception {
    long before = trio.gossipBytes();
    int added = size - kept;
    while (kept < size) {
      List<ActorRef<Link.Next>> links =
          Stream.generate(() -> trio.system().<Link.Next>spawn(Link::new))
              .limit(Math.min(BATCH, size - kept))
              .toList();
      kept += links.size();
      pairer.tell(new Keeper.Pair(links));
      keeper.tell(new Keeper.Keep(links));
      links.forEach(ActorRef::release);
      Waiting.result(Future.all(pairer.ask(Keeper.Count::new), keeper.ask(Keeper.Count::new)));
    }
    return bytesSince(before) / added;
  }

  /** Returns the bytes of gossip for each collected actor. */
  private double drop(int count) throws Exception {
    long before = trio.gossipBytes();
    keeper.tell(new Keeper.Drop(count));
    kept -= count;
    Waiting.untilLive(trio.system(), kept);
    return bytesSince(before) / count;
  }

  private double bytesSince(long before) throws Exception {
    trio.settle();
    Trials.check(
        "The number of live actors, with two roots",
        2L * kept + 2,
        trio.total(DrlStatistics::getLive));
    if (trio.gossipBytes() == before) {
      throw new IllegalStateException(
          "No gossip was seen on the bus: " + trio.system().statistics());
    }
    return (double) (trio.gossipBytes() - before);
  }
}
