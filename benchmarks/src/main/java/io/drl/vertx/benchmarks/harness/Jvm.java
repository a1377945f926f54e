package io.drl.vertx.benchmarks.harness;

import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * How to start a JVM for one measurement. Immutable.
 *
 * @param launcher what precedes {@code java} on the command line
 * @param extraFlags the user's flags, which come last and so take precedence
 */
public record Jvm(
    List<String> launcher, int heapGigabytes, List<String> extraFlags, boolean quick) {

  public static Jvm standard(List<String> extraFlags, boolean quick) {
    return new Jvm(List.of(), 1, extraFlags, quick);
  }

  public Jvm withHeap(int gigabytes) {
    return new Jvm(launcher, gigabytes, extraFlags, quick);
  }

  public Jvm under(String... command) {
    return new Jvm(List.of(command), heapGigabytes, extraFlags, quick);
  }

  public List<String> flags() {
    List<String> flags = new ArrayList<>();
    flags.add("-Xms" + heapGigabytes + "g");
    flags.add("-Xmx" + heapGigabytes + "g");
    // Named, because a JVM that sees one core would choose another collector.
    flags.add("-XX:+UseG1GC");
    flags.add(quick ? "-XX:-AlwaysPreTouch" : "-XX:+AlwaysPreTouch");
    flags.add("-Dslf4j.internal.verbosity=ERROR");
    flags.add("-D" + Forked.QUICK_PROPERTY + "=" + quick);
    flags.addAll(extraFlags);
    return flags;
  }

  public Fork start(Class<?> main, Object... arguments) throws IOException {
    List<String> command = new ArrayList<>(launcher);
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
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
