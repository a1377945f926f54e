package io.drl.vertx.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.ActorSystem;
import io.vertx.core.Vertx;
import io.vertx.core.eventbus.EventBusOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A node in a JVM of its own, which runs command actors and random actors for the others. */
final class NodeProcess implements AutoCloseable {
  static final String NAME = "far";
  private static final String READY = "The node is open.";

  private final Process process;

  /** Starts the JVM, and waits until its system is open. */
  NodeProcess(Loopback cluster, int memberPort, int busPort, Path log) throws IOException {
    process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx256m",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-ea",
                "-cp",
                System.getProperty("java.class.path"),
                NodeProcess.class.getName(),
                cluster.name(),
                String.valueOf(cluster.seedPort()),
                String.valueOf(cluster.timeoutSeconds()),
                String.valueOf(memberPort),
                String.valueOf(busPort))
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      Waits.until(() -> assertThat(Files.readString(log)).contains(READY));
    } catch (RuntimeException e) {
      kill();
      throw e;
    }
  }

  public static void main(String[] arguments) throws IOException {
    List<Integer> numbers =
        List.of(arguments).subList(1, 5).stream().map(Integer::valueOf).toList();
    Loopback cluster = new Loopback(arguments[0], numbers.get(0), numbers.get(1));
    EventBusOptions bus = new EventBusOptions().setPort(numbers.get(3));
    try {
      Vertx vertx = Waits.get(Loopback.start(cluster.manager(numbers.get(2)), bus));
      RandomActor.install(
          CommandActor.install(ActorSystem.create(vertx, SharedCluster.options(NAME))),
          new RandomActor.Totals());
      System.out.println(READY);
      // Until the test's JVM ends, however that happens.
      System.in.readAllBytes();
    } finally {
      Runtime.getRuntime().halt(0);
    }
  }

  void pause() throws IOException, InterruptedException {
    signal("-STOP");
  }

  void resume() throws IOException, InterruptedException {
    signal("-CONT");
  }

  /** Ends the JVM with no chance to say goodbye. */
  void kill() {
    process.destroyForcibly().onExit().join();
  }

  @Override
  public void close() {
    kill();
  }

  private void signal(String name) throws IOException, InterruptedException {
    assertThat(
            new ProcessBuilder("sh", "-c", "kill " + name + " " + process.pid()).start().waitFor())
        .isZero();
  }
}
