package io.drl.vertx.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.vertx.core.json.JsonObject;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.function.Supplier;

/** A {@link CommandedNode} in a JVM of its own, with a class path of its own. */
final class CommandedProcess {
  final String name;
  private final Path log;
  private final Process process;
  private final PrintWriter commands;
  private final BufferedReader answers;

  /** Starts the JVM. The first command waits until it has joined the cluster. */
  CommandedProcess(
      String name,
      Class<? extends CommandedNode> program,
      String classPath,
      Loopback cluster,
      int port,
      Path log)
      throws IOException {
    this.name = name;
    this.log = log;
    process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-ea",
                "-Xmx256m",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                classPath,
                program.getName(),
                name,
                cluster.name(),
                String.valueOf(cluster.seedPort()),
                String.valueOf(cluster.timeoutSeconds()),
                String.valueOf(port))
            .redirectError(log.toFile())
            .start();
    commands = new PrintWriter(process.outputWriter(UTF_8), true);
    answers = process.inputReader(UTF_8);
  }

  /**
   * Runs a command, and returns its result. The node limits how long it waits.
   *
   * @throws IllegalStateException if the command failed
   */
  String call(String... words) {
    return begin(words).get();
  }

  /** Starts a command. Its result must be taken, once, before this node gets the next. */
  Supplier<String> begin(String... words) {
    String command = String.join(" ", words);
    commands.println(command);
    return () -> resultOf(command);
  }

  private String resultOf(String command) {
    String line;
    try {
      line = answers.readLine();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    JsonObject answer =
        line == null ? JsonObject.of("failure", "its JVM ended") : new JsonObject(line);
    if (answer.containsKey("failure")) {
      throw new IllegalStateException(
          "'%s' failed on %s: %s (see %s)"
              .formatted(command, name, answer.getString("failure"), log));
    }
    return answer.getString("result");
  }

  boolean isAlive() {
    return process.isAlive();
  }

  /** Ends the JVM with no chance to say goodbye. */
  void kill() {
    process.destroyForcibly().onExit().join();
  }
}
