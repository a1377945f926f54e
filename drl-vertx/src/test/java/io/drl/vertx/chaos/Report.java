package io.drl.vertx.chaos;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The totals of a run, and the promises that it broke. */
final class Report {
  private static final int MOST_EXAMPLES = 3;

  private final Map<String, Long> totals = new LinkedHashMap<>();
  private final Map<String, List<String>> failures = new LinkedHashMap<>();

  void count(String what, long amount) {
    totals.merge(what, amount, Long::sum);
  }

  void fail(String rule, Object example) {
    failures.computeIfAbsent(rule, unused -> new ArrayList<>()).add(example.toString());
  }

  boolean hasFailed() {
    return !failures.isEmpty();
  }

  void print() {
    System.out.println();
    totals.forEach((what, total) -> System.out.printf("%9d  %s%n", total, what));
    System.out.println();
    failures.forEach(
        (rule, examples) -> {
          System.out.printf("FAILED (%d): %s%n", examples.size(), rule);
          examples.stream().limit(MOST_EXAMPLES).forEach(one -> System.out.println("    " + one));
        });
    if (!hasFailed()) {
      System.out.println("PASSED");
    }
  }
}
