package io.drl.vertx.benchmarks.report;

import io.drl.vertx.benchmarks.harness.Trials;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.util.Collections;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** A time or a ratio as each round measured it, in the order of the rounds. Immutable. */
public record Rounds(List<Double> values) {

  public Rounds {
    values = List.copyOf(values);
  }

  /** How many rounds a row has, each in fresh JVMs. */
  public static int count(boolean quick) {
    return quick ? 1 : 3;
  }

  /** One figure of what each round's JVM has reported. */
  public static Rounds of(List<JsonObject> reports, String key) {
    return new Rounds(reports.stream().map(report -> report.getDouble(key)).toList());
  }

  /** The geometric mean within each round. */
  public static Rounds geometricMean(List<Rounds> all) {
    return each(
        all.get(0).values.size(),
        round ->
            Math.exp(
                all.stream().mapToDouble(one -> Math.log(one.values.get(round))).sum()
                    / all.size()));
  }

  /** The ratio within each round. */
  public Rounds over(Rounds other) {
    return each(values.size(), round -> values.get(round) / other.values.get(round));
  }

  public double median() {
    return Trials.quantile(values.stream().mapToDouble(Double::doubleValue).toArray(), 0.5);
  }

  double least() {
    return Collections.min(values);
  }

  double most() {
    return Collections.max(values);
  }

  /** The median, and the range if there was more than one round. */
  public String text() {
    return values.size() == 1
        ? Figure.number(median())
        : Figure.text("{} ({} to {})", median(), least(), most());
  }

  JsonArray toJson() {
    return new JsonArray(values);
  }

  /** A bare number is a single round. */
  static Rounds fromJson(Object json) {
    JsonArray array = json instanceof JsonArray several ? several : JsonArray.of(json);
    return each(array.size(), array::getDouble);
  }

  private static Rounds each(int rounds, IntToDoubleFunction value) {
    return new Rounds(IntStream.range(0, rounds).mapToDouble(value).boxed().toList());
  }
}
