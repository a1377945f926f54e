package io.drl.vertx.benchmarks.rows;

import io.drl.vertx.benchmarks.harness.Selection;
import io.drl.vertx.benchmarks.harness.Way;
import io.drl.vertx.benchmarks.micro.ActorMicro;
import io.drl.vertx.benchmarks.micro.DrlMicro;
import io.drl.vertx.benchmarks.micro.FutureMicro;
import io.drl.vertx.benchmarks.micro.PlainMicro;
import io.drl.vertx.benchmarks.micro.Score;
import io.drl.vertx.benchmarks.report.Figure;
import io.drl.vertx.benchmarks.report.Outcome;
import io.drl.vertx.benchmarks.report.Rounds;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.openjdk.jmh.runner.RunnerException;

/** Runs the JMH benchmarks of single messages, spawns and futures. */
public final class MicroRows {
  private MicroRows() {}

  public static Outcome message(Selection selection) throws RunnerException {
    List<Score> bare = new ArrayList<>();
    List<Score> released = new ArrayList<>();
    List<Score> forgotten = new ArrayList<>();
    List<Score> bus = new ArrayList<>();
    List<Score> actor = new ArrayList<>();
    for (int round = 0; round < Rounds.count(selection.jvm().quick()); round++) {
      actor.add(actorScore(selection, "message"));
      bare.add(score(selection, Way.DRL, "message"));
      bus.add(score(selection, Way.PLAIN, "message"));
      forgotten.add(score(selection, Way.DRL, "messageWithForgottenReference"));
      released.add(score(selection, Way.DRL, "messageWithReference"));
    }
    if (!selection.compares()) {
      return Outcome.of();
    }
    double with = rounds(released, Score::bytes).median();
    double without = rounds(bare, Score::bytes).median();
    return Outcome.of(
        ratio(bare, bus, "Message without a reference, over an event-bus send", 0.4),
        ratio(actor, bare, "The same with `Actor`, over `ActorVerticle`", 1.1),
        ratio(released, bus, "Message with one reference, over an event-bus send", 2),
        ratio(forgotten, bus, "The same, never released, over an event-bus send", 1),
        Figure.atMost(
            "Allocation for a reference in a message",
            100,
            with - without,
            " bytes",
            Figure.text("{} bytes with it and {} without", with, without)));
  }

  public static Outcome spawn(Selection selection) throws RunnerException {
    List<Score> drl = new ArrayList<>();
    List<Score> plain = new ArrayList<>();
    List<Score> actor = new ArrayList<>();
    for (int round = 0; round < Rounds.count(selection.jvm().quick()); round++) {
      actor.add(actorScore(selection, "spawn"));
      drl.add(score(selection, Way.DRL, "spawn"));
      plain.add(score(selection, Way.PLAIN, "spawn"));
    }
    return !selection.compares()
        ? Outcome.of()
        : Outcome.of(
            ratio(drl, plain, "Spawn, message and collection, over doing it by hand", 0.5),
            ratio(actor, drl, "The same with `Actor`, over `ActorVerticle`", 1.1));
  }

  public static Outcome futures(Selection selection) throws RunnerException {
    return Outcome.of(
        chain(selection, "", "A chain of 1,000,000 futures in an `Actor`, over a verticle"),
        chain(selection, "Composed", "The same with `map` and `compose` in each step"));
  }

  private static Figure chain(Selection selection, String kind, String measure)
      throws RunnerException {
    List<Score> actor = new ArrayList<>();
    List<Score> plain = new ArrayList<>();
    for (int round = 0; round < Rounds.count(selection.jvm().quick()); round++) {
      actor.add(Score.measure(selection.jvm(), FutureMicro.class, "actor" + kind));
      plain.add(Score.measure(selection.jvm(), FutureMicro.class, "plain" + kind));
    }
    return ratio(actor, plain, measure, 1.5);
  }

  private static Score actorScore(Selection selection, String method) throws RunnerException {
    return selection.ways().contains(Way.DRL)
        ? Score.measure(selection.jvm(), ActorMicro.class, method)
        : new Score(Double.NaN, Double.NaN);
  }

  private static Figure ratio(List<Score> ours, List<Score> other, String measure, double bound) {
    Rounds above = rounds(ours, Score::nanos);
    Rounds below = rounds(other, Score::nanos);
    return Figure.atMost(
        measure,
        bound,
        above.over(below),
        Figure.text("{} ns and {} ns", above.median(), below.median()));
  }

  private static Rounds rounds(List<Score> scores, Function<Score, Double> part) {
    return new Rounds(scores.stream().map(part).toList());
  }

  private static Score score(Selection selection, Way way, String method) throws RunnerException {
    return selection.ways().contains(way)
        ? Score.measure(selection.jvm(), way == Way.DRL ? DrlMicro.class : PlainMicro.class, method)
        : new Score(Double.NaN, Double.NaN);
  }
}
