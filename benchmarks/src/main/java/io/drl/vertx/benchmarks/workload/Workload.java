package io.drl.vertx.benchmarks.workload;

import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** The programs that are written three ways, with their sizes and right answers. Immutable. */
public enum Workload {
  PING_PONG(500_000, 20_000),
  COUNTING(1_500_000, 50_000),
  THREAD_RING(1_500_000, 50_000),
  FORK_JOIN_CREATE(40_000, 2_000),
  FORK_JOIN_THROUGHPUT(20_000, 1_000),
  FIBONACCI(23, 16),
  CHAMENEOS(250_000, 10_000),
  BIG(5_000, 200),
  PHILOSOPHERS(10_000, 500),
  BANK(150_000, 5_000),
  N_QUEENS(14, 10),
  TRAPEZOID(6_000_000, 300_000),
  RANDOM_GRAPH(2_000, 100),
  CYCLES(20_000, 1_000);

  public static final int RING_MEMBERS = 100;
  public static final int THROUGHPUT_WORKERS = 60;
  public static final int CREATURES = 100;
  public static final int BIG_PEERS = 120;
  public static final int SEATS = 20;
  public static final int CYCLES_AT_ONCE = 100;

  private final int size;
  private final int quickSize;

  Workload(int size, int quickSize) {
    this.size = size;
    this.quickSize = quickSize;
  }

  /** The name on the command line and in results. */
  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  public int size(boolean quick) {
    return quick ? quickSize : size;
  }

  /** Whether it counts towards the means. */
  public boolean isInSuite() {
    return this != CYCLES;
  }

  /** The answer, worked out without actors. */
  public long expected(int n) {
    return switch (this) {
      case PING_PONG, COUNTING -> (long) n * (n + 1) / 2;
      case THREAD_RING -> LongStream.rangeClosed(1, n).map(hop -> hop % RING_MEMBERS).sum();
      case FORK_JOIN_CREATE -> IntStream.range(0, n).mapToLong(Workload::smallJob).sum();
      case FORK_JOIN_THROUGHPUT ->
          THROUGHPUT_WORKERS * IntStream.range(0, n).mapToLong(Workload::smallJob).sum();
      case FIBONACCI -> Math.round(Math.pow((1 + Math.sqrt(5)) / 2, n) / Math.sqrt(5));
      case CHAMENEOS -> 2L * n;
      case BIG -> IntStream.range(0, BIG_PEERS).mapToLong(peer -> sumOfPinged(peer, n)).sum();
      case PHILOSOPHERS -> (long) SEATS * n;
      case BANK -> Payment.audit(n);
      case N_QUEENS -> Board.empty(n).solutions();
      case TRAPEZOID -> Strip.split(n).stream().mapToLong(Strip::area).sum();
      case CYCLES -> 3L * n;
      case RANDOM_GRAPH -> Acquaintances.WALKERS * ((long) n * (n + 1) / 2);
    };
  }

  /** The few nanoseconds of work that a fork-join message asks for. */
  public static long smallJob(int input) {
    double sine = Math.sin(input % 360);
    return Math.round(1000 * sine * sine);
  }

  /** The colour, of three, that two chameneos take when they meet. */
  public static int blend(int one, int other) {
    return one == other ? one : 3 - one - other;
  }

  private static long sumOfPinged(int peer, int pings) {
    SplittableRandom random = new SplittableRandom(peer);
    return IntStream.range(0, pings).mapToLong(ping -> random.nextInt(BIG_PEERS)).sum();
  }
}
