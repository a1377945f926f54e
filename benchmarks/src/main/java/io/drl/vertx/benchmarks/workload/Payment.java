package io.drl.vertx.benchmarks.workload;

import java.util.SplittableRandom;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;

/** One transaction of the bank workload. Immutable. */
public record Payment(int from, int to, int amount) {
  public static final int ACCOUNTS = 1_000;

  /** The same payments every time. */
  public static void generate(int count, Consumer<Payment> each) {
    SplittableRandom random = new SplittableRandom(count);
    for (int i = 0; i < count; i++) {
      int from = random.nextInt(ACCOUNTS - 1);
      each.accept(new Payment(from, random.nextInt(from + 1, ACCOUNTS), random.nextInt(1, 1000)));
    }
  }

  /** The sum of each account's final balance times its number. */
  static long audit(int count) {
    LongAdder sum = new LongAdder();
    generate(count, payment -> sum.add((long) payment.amount * (payment.to - payment.from)));
    return sum.sum();
  }
}
