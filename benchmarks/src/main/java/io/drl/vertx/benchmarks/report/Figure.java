package io.drl.vertx.benchmarks.report;

import io.vertx.core.json.JsonObject;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/**
 * One line of the table. Immutable.
 *
 * @param basis the measurements that the value comes from
 */
public record Figure(String measure, String target, String value, boolean met, String basis) {
  private static final String MISSING = "missing";

  /** This figure's measure and target, for a machine that lacks what it takes to measure it. */
  public Figure missing(String lack) {
    return new Figure(measure, target, MISSING, false, lack);
  }

  /** This figure's measure and target, for a program that did not reach its end. */
  public Figure unfinished(String reason) {
    return new Figure(measure, target, "unfinished", false, reason);
  }

  /** Says "pass", "FAIL" or "missing". */
  public String verdict() {
    if (value.equals(MISSING)) {
      return MISSING;
    }
    return met ? "pass" : "FAIL";
  }

  public static Figure atMost(
      String measure, double bound, double value, String unit, String basis) {
    return of(measure, "at most", bound, value, unit, value <= bound, basis);
  }

  /** Judges the median of the rounds, and shows their range. */
  public static Figure atMost(String measure, double bound, Rounds ratio, String basis) {
    return new Figure(
        measure, "at most " + number(bound), ratio.text(), ratio.median() <= bound, basis);
  }

  public static Figure atLeast(String measure, double bound, Rounds ratio, String basis) {
    return new Figure(
        measure, "at least " + number(bound), ratio.text(), ratio.median() >= bound, basis);
  }

  public static Figure under(
      String measure, double bound, double value, String unit, String basis) {
    return of(measure, "under", bound, value, unit, value < bound, basis);
  }

  public static Figure exactly(String measure, long count, long value, String basis) {
    return of(measure, "all", (double) count, (double) value, "", value == count, basis);
  }

  private static Figure of(
      String measure,
      String relation,
      double bound,
      double value,
      String unit,
      boolean met,
      String basis) {
    return new Figure(
        measure, relation + " " + number(bound) + unit, number(value) + unit, met, basis);
  }

  /** Fills each pair of braces with a value, numbers rounded to three digits or a whole number. */
  public static String text(String pattern, Object... values) {
    StringBuilder text = new StringBuilder();
    String[] pieces = pattern.split("\\{}", -1);
    for (int i = 0; i < values.length; i++) {
      text.append(pieces[i]);
      text.append(values[i] instanceof Number number ? number(number.doubleValue()) : values[i]);
    }
    return text.append(pieces[values.length]).toString();
  }

  static String number(double value) {
    if (Math.abs(value) >= 100 || !Double.isFinite(value)) {
      return String.format(Locale.ROOT, "%,.0f", value);
    }
    return BigDecimal.valueOf(value).round(new MathContext(3)).stripTrailingZeros().toPlainString();
  }

  JsonObject toJson() {
    return JsonObject.of(
        "measure", measure, "target", target, "value", value, "met", met, "basis", basis);
  }

  static Figure fromJson(JsonObject json) {
    return new Figure(
        json.getString("measure"),
        json.getString("target"),
        json.getString("value"),
        json.getBoolean("met"),
        json.getString("basis"));
  }
}
