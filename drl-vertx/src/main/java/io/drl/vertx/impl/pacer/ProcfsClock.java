package io.drl.vertx.impl.pacer;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the collector's threads from Linux's {@code /proc}, since the JVM does not show them. */
final class ProcfsClock implements CollectorClock {
  private static final Path THREADS = Path.of("/proc/self/task");
  private static final Pattern COLLECTOR =
      Pattern.compile(
          "(GC Thread|ParGC|VM Thread|G1 Conc|G1 Main|[XZ]Worker|[XZ]Driver|RuntimeWorker|Shenandoah).*",
          Pattern.DOTALL);
  private static final Pattern MARKER = Pattern.compile("G1 (Conc|Main).*", Pattern.DOTALL);

  private static final Pattern MAIN_MARKER = Pattern.compile("G1 Main.*", Pattern.DOTALL);

  /** The sign of a cycle is taken to come within this time of its beginning. */
  private static final long SIGN_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  private final long totalBefore = nanos(COLLECTOR);
  private final long markingBefore = nanos(MARKER);

  private long earlierMarking;
  private long sampledMarking;
  private long sampledAt = System.nanoTime();

  private ProcfsClock() {}

  /** Returns null where there is no such file system, or the threads have other names. */
  static @Nullable CollectorClock start() {
    ProcfsClock clock = new ProcfsClock();
    return clock.totalBefore > 0 ? clock : null;
  }

  /** Reads a number that changes only during a concurrent cycle of G1, or null if there is none. */
  static @Nullable LongSupplier cycleProgress() {
    try (Stream<Path> threads = Files.list(THREADS)) {
      Path main = threads.filter(thread -> nanos(thread, MAIN_MARKER) > 0).findAny().orElse(null);
      return main == null ? null : () -> nanos(main, MAIN_MARKER);
    } catch (IOException | UncheckedIOException notLinux) {
      return null;
    }
  }

  @Override
  public long total() {
    return TimeUnit.NANOSECONDS.toMillis(nanos(COLLECTOR) - totalBefore);
  }

  @Override
  public long marking() {
    return TimeUnit.NANOSECONDS.toMillis(nanos(MARKER) - markingBefore);
  }

  @Override
  public void stillWaiting() {
    long now = System.nanoTime();
    if (now - sampledAt >= SIGN_NANOS) {
      earlierMarking = sampledMarking;
      sampledMarking = marking();
      sampledAt = now;
    }
  }

  /** Goes by the average pause, and counts remark and cleanup together as one more. */
  @Override
  public long ofCycle(long requested, long all) {
    long marking = marking();
    long paused = total() - marking;
    return marking - earlierMarking + paused * (requested + 1) / Math.max(all, requested + 1);
  }

  private static long nanos(Pattern names) {
    try (Stream<Path> threads = Files.list(THREADS)) {
      return threads.mapToLong(thread -> nanos(thread, names)).sum();
    } catch (IOException | UncheckedIOException notLinux) {
      return 0;
    }
  }

  private static long nanos(Path thread, Pattern names) {
    try {
      if (!names.matcher(read(thread, "comm")).matches()) {
        return 0;
      }
      String times = read(thread, "schedstat");
      return Long.parseLong(times, 0, Math.max(0, times.indexOf(' ')), 10);
    } catch (IOException | NumberFormatException endedOrNotKept) {
      return 0;
    }
  }

  private static String read(Path thread, String file) throws IOException {
    return Files.readString(thread.resolve(file), StandardCharsets.ISO_8859_1);
  }
}
