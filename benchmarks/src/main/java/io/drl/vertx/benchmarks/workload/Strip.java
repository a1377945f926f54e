package io.drl.vertx.benchmarks.workload;

import java.util.List;
import java.util.stream.IntStream;

/** One worker's part of an integral. Immutable. */
public record Strip(double from, double to, int trapezoids) {
  public static final int WORKERS = 100;

  public static List<Strip> split(int trapezoids) {
    double width = 4.0 / WORKERS;
    return IntStream.range(0, WORKERS)
        .mapToObj(i -> new Strip(1 + i * width, 1 + (i + 1) * width, trapezoids / WORKERS))
        .toList();
  }

  /** In billionths, so that a sum does not depend on its order. */
  public long area() {
    double step = (to - from) / trapezoids;
    double sum = (height(from) + height(to)) / 2;
    for (int i = 1; i < trapezoids; i++) {
      sum += height(from + i * step);
    }
    return Math.round(sum * step * 1e9);
  }

  private static double height(double x) {
    return Math.sin(x * x * x - 1) / (x + 1) * Math.sqrt(1 + Math.exp(Math.sqrt(2 * x)));
  }
}
