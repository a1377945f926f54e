package io.drl.vertx.benchmarks.rows;

import io.drl.vertx.benchmarks.harness.Selection;
import io.drl.vertx.benchmarks.harness.Way;
import io.drl.vertx.benchmarks.micro.DrlMicro;
import io.drl.vertx.benchmarks.micro.PlainMicro;
import io.drl.vertx.benchmarks.micro.Score;
import io.drl.vertx.benchmarks.report.Figure;
import io.drl.vertx.benchmarks.report.Outcome;
import org.openjdk.jmh.runner.RunnerException;

/** Runs the JMH benchmarks of single messages and spawns. */
public final class MicroRows {
  private MicroRows() {}

  public static Outcome message(Selection selection) throws RunnerException {
    Score bare = score(selection, Way.DRL, "message");
    Score released = score(selection, Way.DRL, "messageWithReference");
    Score forgotten = score(selection, Way.DRL, "messageWithForgottenReference");
    Score bus = score(selection, Way.PLAIN, "message");
    return !selection.compares()
        ? Outcome.of()
        : Outcome.of(
            bare.over(bus, "Message without a reference, over an event-bus send", 0.4),
            released.over(bus, "Message with one reference, over an event-bus send", 2),
            forgotten.over(bus, "The same, never released, over an event-bus send", 1),
            Figure.atMost(
                "Allocation for a reference in a message",
                100,
                released.bytes() - bare.bytes(),
                " bytes",
                Figure.text("{} bytes with it and {} without", released.bytes(), bare.bytes())));
  }

  public static Outcome spawn(Selection selection) throws RunnerException {
    Score drl = score(selection, Way.DRL, "spawn");
    Score plain = score(selection, Way.PLAIN, "spawn");
    return !selection.compares()
        ? Outcome.of()
        : Outcome.of(drl.over(plain, "Spawn, message and collection, over doing it by hand", 0.5));
  }

  private static Score score(Selection selection, Way way, String method) throws RunnerException {
    return selection.ways().contains(way)
        ? Score.measure(selection.jvm(), way == Way.DRL ? DrlMicro.class : PlainMicro.class, method)
        : new Score(Double.NaN, Double.NaN);
  }
}
