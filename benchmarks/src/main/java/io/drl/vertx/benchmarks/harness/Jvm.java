package io.drl.vertx.benchmarks.harness;

import io.vertx.core.json.JsonObject;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * How to start a JVM for one measurement. Immutable.
 *
 * @param launcher what precedes {@code java} on the command line
 * @param java the executable
 * @param memoryFlags the heap and the collector
 * @param extraFlags the user's flags, which come last and so take precedence
 */
public record Jvm(
    List<String> launcher,
    Path java,
    List<String> memoryFlags,
    List<String> extraFlags,
    boolean quick) {

  public static Jvm standard(List<String> extraFlags, boolean quick) {
    Path java = Path.of(System.getProperty("java.home"), "bin", "java");
    return new Jvm(List.of(), java, List.of(), extraFlags, quick).withHeap(1);
  }

  /** With G1, and a heap that has its full size from the start. */
  public Jvm withHeap(int gigabytes) {
    List<String> memory =
        List.of(
            "-Xms" + gigabytes + "g",
            "-Xmx" + gigabytes + "g",
            // Named, because a JVM that sees one core would choose another collector.
            Collector.G1.flag(),
            quick ? "-XX:-AlwaysPreTouch" : "-XX:+AlwaysPreTouch");
    return new Jvm(launcher, java, memory, extraFlags, quick);
  }

  /** With nothing set but the collector and the largest heap. */
  public Jvm untuned(Collector collector, int megabytes) {
    return new Jvm(
        launcher, java, List.of("-Xmx" + megabytes + "m", collector.flag()), extraFlags, quick);
  }

  public Jvm withJava(Path executable) {
    return new Jvm(launcher, executable, memoryFlags, extraFlags, quick);
  }

  /** With one more flag, which the user's own override. */
  public Jvm withFlag(String flag) {
    List<String> flags = new ArrayList<>(List.of(flag));
    flags.addAll(extraFlags);
    return new Jvm(launcher, java, memoryFlags, List.copyOf(flags), quick);
  }

  /** Whether this Java was built with the collector. */
  public boolean has(Collector collector) throws IOException, InterruptedException {
    return new ProcessBuilder(java.toString(), collector.flag(), "-version")
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start()
            .waitFor()
        == 0;
  }

  /** Whether a command for {@link #under} is on the path. */
  public static boolean canLaunchWith(String command) {
    return Arrays.stream(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator, -1))
        .anyMatch(folder -> new File(folder, command).canExecute());
  }

  public Jvm under(String... command) {
    return new Jvm(List.of(command), java, memoryFlags, extraFlags, quick);
  }

  public List<String> flags() {
    List<String> flags = new ArrayList<>(memoryFlags);
    flags.add("-Dslf4j.internal.verbosity=ERROR");
    flags.add("-D" + Forked.QUICK_PROPERTY + "=" + quick);
    flags.addAll(extraFlags);
    return flags;
  }

  public Fork start(Class<?> main, Object... arguments) throws IOException {
    List<String> command = new ArrayList<>(launcher);
    command.add(java.toString());
    command.addAll(flags());
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    Arrays.stream(arguments).map(String::valueOf).forEach(command::add);
    return new Fork(
        main.getSimpleName() + Arrays.toString(arguments),
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start());
  }

  /** Runs a class that calls {@link Forked#measure}, and returns what it measured. */
  public JsonObject measure(Class<?> main, Object... arguments) throws IOException {
    try (Fork fork = start(main, arguments)) {
      return fork.read();
    }
  }
}
