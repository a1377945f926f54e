package io.drl.vertx.chaos;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.drl.vertx.DrlStatistics;
import io.vertx.core.json.JsonObject;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

/** The driver's hold on one {@link ChaosNode} or {@link CounterNode}. */
final class NodeProcess {
  private static final long LIMIT_SECONDS = 90;

  final String node;
  final String jvm;

  /** When it was killed or told to close. */
  long endedAt = Long.MAX_VALUE;

  boolean killed;

  /** The last that it gave before its end. */
  DrlStatistics statistics;

  private final Process process;
  private final PrintWriter commands;
  private final BufferedReader answers;

  NodeProcess(
      Class<?> main,
      Path folder,
      String node,
      String jvm,
      long seed,
      int port,
      List<Integer> members)
      throws IOException {
    this.node = node;
    this.jvm = jvm;
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-ea",
                "-Xmx256m",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-Djava.util.logging.SimpleFormatter.format=%1$tT.%1$tL %4$s %5$s%6$s%n",
                "-cp",
                System.getProperty("java.class.path"),
                main.getName(),
                folder.toString(),
                node,
                jvm,
                String.valueOf(seed),
                String.valueOf(port)));
    members.forEach(member -> command.add(member.toString()));
    process =
        new ProcessBuilder(command).redirectError(folder.resolve(jvm + ".log").toFile()).start();
    commands = new PrintWriter(process.outputWriter(UTF_8), true);
    answers = process.inputReader(UTF_8);
  }

  /** Runs a command, and gives its result. */
  String call(String command) {
    commands.println(command);
    String answer;
    try {
      answer =
          CompletableFuture.supplyAsync(() -> answers.lines().findFirst().orElse("its JVM ended"))
              .orTimeout(LIMIT_SECONDS, SECONDS)
              .join();
    } catch (CompletionException e) {
      answer = e.getCause().toString();
    }
    if (!answer.startsWith("ok ")) {
      throw new IllegalStateException("'%s' on %s: %s".formatted(command, jvm, answer));
    }
    return answer.substring("ok ".length());
  }

  DrlStatistics readStatistics() {
    statistics = new DrlStatistics(new JsonObject(call("statistics")));
    return statistics;
  }

  /** Closes Vert.x, and ends the JVM as soon as that has completed. */
  void close() {
    endedAt = System.currentTimeMillis();
    call("close");
    readStatistics();
    destroy();
  }

  void kill() {
    readStatistics();
    killed = true;
    endedAt = System.currentTimeMillis();
    destroy();
  }

  void pause(long millis) throws IOException, InterruptedException {
    signal("STOP");
    Thread.sleep(millis);
    signal("CONT");
  }

  void destroy() {
    process.destroyForcibly().onExit().join();
  }

  private void signal(String name) throws IOException, InterruptedException {
    String command = "kill -" + name + " " + process.pid();
    if (!process.isAlive() || new ProcessBuilder("sh", "-c", command).start().waitFor() != 0) {
      throw new IllegalStateException("Cannot send SIG" + name + " to " + jvm);
    }
  }
}
