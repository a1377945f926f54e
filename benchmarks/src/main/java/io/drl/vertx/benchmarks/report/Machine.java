package io.drl.vertx.benchmarks.report;

import com.sun.management.OperatingSystemMXBean;
import io.drl.vertx.benchmarks.harness.Jvm;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Describes the hardware and the JVM in a line. */
final class Machine {
  private Machine() {}

  static String describe(Jvm jvm) throws IOException {
    var system = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
    return Figure.text(
        "{}, {} cores, {} GiB, {}, {} {}{}",
        processor(),
        Runtime.getRuntime().availableProcessors(),
        Math.round(system.getTotalMemorySize() / (double) (1 << 30)),
        system.getName(),
        System.getProperty("java.vm.name"),
        System.getProperty("java.version"),
        jvm.extraFlags().isEmpty() ? "" : ", with `" + String.join(" ", jvm.extraFlags()) + "`");
  }

  private static String processor() throws IOException {
    Path info = Path.of("/proc/cpuinfo");
    List<String> lines = Files.isReadable(info) ? Files.readAllLines(info) : List.of();
    return lines.stream()
        .filter(line -> line.startsWith("model name"))
        .map(line -> line.substring(line.indexOf(':') + 1).strip())
        .findFirst()
        .orElse(System.getProperty("os.arch"));
  }
}
