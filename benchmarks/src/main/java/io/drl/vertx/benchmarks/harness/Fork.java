package io.drl.vertx.benchmarks.harness;

import io.vertx.core.json.JsonObject;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.TimeUnit;

/** A child JVM, as its parent sees it. Owned by the thread that started it. */
public final class Fork implements AutoCloseable {
  private final String name;
  private final Process process;
  private final BufferedReader output;

  Fork(String name, Process process) {
    this.name = name;
    this.process = process;
    this.output = process.inputReader(StandardCharsets.UTF_8);
  }

  /** Waits for the child's next report, and passes on whatever else it prints. */
  public JsonObject read() throws IOException {
    for (String line = output.readLine(); line != null; line = output.readLine()) {
      if (line.startsWith(Forked.REPORT)) {
        return new JsonObject(line.substring(Forked.REPORT.length()));
      }
      System.err.println(line);
    }
    throw new IOException(name + " ended without a result; its own error is above");
  }

  /** Gets a report from a child that is in {@link Forked#serve}. */
  public JsonObject ask() throws IOException {
    signal();
    return read();
  }

  /** Lets a child that is in {@link Forked#measureOnSignal} begin. */
  public void signal() throws IOException {
    process.getOutputStream().write('?');
    process.getOutputStream().flush();
  }

  /** Ends the child as a crash would. */
  public void kill() {
    process.destroyForcibly();
  }

  /** Lets the child end in its own time, so that a profiler can write its file. */
  @Override
  public void close() throws IOException {
    boolean running = process.isAlive();
    process.getOutputStream().close();
    if (running) {
      process.onExit().completeOnTimeout(process, 30, TimeUnit.SECONDS).join();
    }
    kill();
  }
}
