package io.drl.vertx.benchmarks.harness;

import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Spins on every core whenever nothing else wants it. A virtual machine's host takes an idle core
 * away, and can need many milliseconds to give it back, which would decide a latency's tail.
 */
public final class AwakeCores implements AutoCloseable {
  /** The last of the counts in {@code /proc/stat} that add up to all of the time. */
  private static final int STOLEN = 7;

  private final @Nullable Fork spinning;
  private final long[] ticksBefore;

  /** Does nothing without Linux's {@code chrt}. */
  public AwakeCores(Jvm jvm) throws IOException {
    spinning =
        Jvm.canLaunchWith("chrt")
            ? jvm.untuned(Collector.SERIAL, 32).under("chrt", "--idle", "0").start(AwakeCores.class)
            : null;
    if (spinning != null) {
      spinning.read();
    }
    ticksBefore = spinning == null ? new long[0] : ticks();
  }

  /** Says how much of the cores' time the host has taken all the same. */
  public String describe() throws IOException {
    if (spinning == null) {
      return "without chrt";
    }
    long[] now = ticks();
    long all = Arrays.stream(now).sum() - Arrays.stream(ticksBefore).sum();
    double stolen = now[STOLEN] - ticksBefore[STOLEN];
    return String.format(Locale.ROOT, "%.1f%% of the cores' time stolen", 100 * stolen / all);
  }

  private static long[] ticks() throws IOException {
    String[] fields = Files.readAllLines(Path.of("/proc/stat")).get(0).split(" +", -1);
    return Arrays.stream(fields, 1, STOLEN + 2).mapToLong(Long::parseLong).toArray();
  }

  @Override
  public void close() throws IOException {
    if (spinning != null) {
      spinning.close();
    }
  }

  public static void main(String[] arguments) {
    Forked.serve(
        () -> {
          for (int i = 0; i < Runtime.getRuntime().availableProcessors(); i++) {
            new Thread(AwakeCores::spin).start();
          }
          return JsonObject::new;
        });
  }

  /** With no spin-wait hint, on which a host may also take the core. */
  private static void spin() {
    while (!Thread.interrupted()) {}
  }
}
