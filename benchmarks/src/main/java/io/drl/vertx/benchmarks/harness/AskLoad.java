package io.drl.vertx.benchmarks.harness;

import io.vertx.core.json.JsonObject;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Keeps a number of asks under way, each beginning where another has ended. Thread-safe. */
public final class AskLoad {

  /** How many asks are under way at once. */
  public static final int WINDOW = 1_000;

  public static final int KEYS = Forked.QUICK ? 2_000 : 100_000;

  /** Three JVMs share two cores, and Pekko's still compile after half a minute. */
  private static final long WARM_UP_MILLIS = Forked.QUICK ? 0 : 60_000;

  private static final int ASKS = Forked.QUICK ? 2_000 : 100_000;
  private static final int PASSES = Forked.QUICK ? 1 : 3;

  /** Sends one ask to a key, and reports its failure or else null, on any thread. */
  public interface Asker {
    void ask(String key, Consumer<@Nullable Throwable> ended);
  }

  private final Asker asker;
  private final List<String> keys;
  private final AtomicLong begun = new AtomicLong();
  private final AtomicInteger lanes = new AtomicInteger(WINDOW);
  private final AtomicLong failures = new AtomicLong();
  private final AtomicLong slowestNanos = new AtomicLong();
  private final CompletableFuture<Boolean> done = new CompletableFuture<>();
  private volatile long total;

  private AskLoad(Asker asker, List<String> keys, long total) {
    this.asker = asker;
    this.keys = keys;
    this.total = total;
  }

  /** Asks the keys in turn, so many times in all. The executor begins the first asks. */
  public static AskLoad begin(Executor executor, Asker asker, List<String> keys, long total) {
    AskLoad load = new AskLoad(asker, keys, total);
    executor.execute(() -> IntStream.range(0, WINDOW).forEach(lane -> load.next()));
    return load;
  }

  private void next() {
    long number = begun.getAndIncrement();
    if (number >= total) {
      if (lanes.decrementAndGet() == 0) {
        done.complete(true);
      }
      return;
    }
    long start = System.nanoTime();
    asker.ask(
        keys.get((int) (number % keys.size())),
        failure -> {
          long took = System.nanoTime() - start;
          if (took > slowestNanos.get()) {
            slowestNanos.accumulateAndGet(took, Math::max);
          }
          if (failure != null) {
            failures.incrementAndGet();
          }
          next();
        });
  }

  /** Begins no further ask, and waits for the rest. */
  public void end() throws Exception {
    total = 0;
    Waiting.result(done, Waiting.LIMIT);
  }

  public long begun() {
    return begun.get();
  }

  public long failures() {
    return failures.get();
  }

  public double slowestSeconds() {
    return slowestNanos.get() / 1e9;
  }

  /** The nanoseconds for each ask, none of which may fail. */
  public static double nanosEach(Executor executor, Asker asker, List<String> keys, int asks)
      throws Exception {
    long start = System.nanoTime();
    AskLoad load = begin(executor, asker, keys, asks);
    Waiting.result(load.done, Waiting.LIMIT);
    Trials.check("The number of failed asks", 0, load.failures());
    return (double) (System.nanoTime() - start) / asks;
  }

  /** The median of some passes, after two to warm up. */
  public static double steadyNanosEach(Executor executor, Asker asker, List<String> keys)
      throws Exception {
    nanosEach(executor, asker, keys, 2 * ASKS);
    double[] passes = new double[PASSES];
    for (int i = 0; i < PASSES; i++) {
      passes[i] = nanosEach(executor, asker, keys, ASKS);
    }
    return Trials.quantile(passes, 0.5);
  }

  public static List<String> keys(String prefix, int count) {
    return IntStream.range(0, count).mapToObj(number -> prefix + number).toList();
  }

  /**
   * Times asks to live keys, to one hot key and to keys that have no actor yet.
   *
   * @param hot a key whose actor is on another node
   */
  public static JsonObject timeAll(Executor executor, Asker asker, String hot) throws Exception {
    List<String> live = keys("live-", KEYS);
    long start = System.nanoTime();
    do {
      nanosEach(executor, asker, live, KEYS);
    } while (Trials.millisSince(start) < WARM_UP_MILLIS);
    return JsonObject.of(
        "live", steadyNanosEach(executor, asker, live),
        "hot", steadyNanosEach(executor, asker, List.of(hot)),
        "first", nanosEach(executor, asker, keys("first-", KEYS), KEYS));
  }
}
