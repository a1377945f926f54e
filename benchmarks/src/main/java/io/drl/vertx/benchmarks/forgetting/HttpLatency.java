package io.drl.vertx.benchmarks.forgetting;

import io.drl.vertx.ActorSystem;
import io.drl.vertx.benchmarks.harness.AwakeCores;
import io.drl.vertx.benchmarks.harness.Collector;
import io.drl.vertx.benchmarks.harness.Fork;
import io.drl.vertx.benchmarks.harness.Forked;
import io.drl.vertx.benchmarks.harness.Jvm;
import io.drl.vertx.benchmarks.harness.Trials;
import io.drl.vertx.benchmarks.harness.Waiting;
import io.drl.vertx.benchmarks.report.Figure;
import io.drl.vertx.benchmarks.report.Rounds;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpServer;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.json.JsonObject;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;

/**
 * Times requests to a server that spawns and forgets a job for each. The client is in the parent
 * JVM, so that the server's pauses do not stop its clock.
 */
public final class HttpLatency {
  private static final byte[] REQUEST =
      "GET / HTTP/1.1\r\nHost: localhost\r\n\r\n".getBytes(StandardCharsets.US_ASCII);
  private static final long NANOS_APART = 1_000_000;

  /** More than other rows have, since one stall of the machine moves a 99th percentile. */
  private static final int ROUNDS = 7;

  private record Sample(double p99, int requests, long cycles) {}

  private HttpLatency() {}

  static Figure figure(Jvm standard) throws IOException {
    Jvm jvm = standard.untuned(Collector.G1, 1024);
    List<Sample> without = new ArrayList<>();
    List<Sample> with = new ArrayList<>();
    String machine;
    try (AwakeCores cores = new AwakeCores(jvm)) {
      for (int round = 0; round < (jvm.quick() ? 1 : ROUNDS); round++) {
        for (Pacer pacer :
            round % 2 == 0 ? List.of(Pacer.OFF, Pacer.ON) : List.of(Pacer.ON, Pacer.OFF)) {
          (pacer == Pacer.ON ? with : without).add(sample(jvm, pacer));
        }
      }
      machine = cores.describe();
    }
    return Figure.atMost(
        "HTTP latency, 99th percentile, with the pacer over without",
        1.5,
        p99(with).over(p99(without)),
        Figure.text(
            "{} ms and {} ms for {} requests; {} cycles requested in all; {}",
            p99(with).text(),
            p99(without).text(),
            with.get(0).requests(),
            with.stream().mapToLong(Sample::cycles).sum(),
            machine));
  }

  private static Rounds p99(List<Sample> samples) {
    return new Rounds(samples.stream().map(Sample::p99).toList());
  }

  private static Sample sample(Jvm jvm, Pacer pacer) throws IOException {
    int requests = jvm.quick() ? 1000 : 40_000;
    try (Fork server = jvm.start(HttpLatency.class, pacer);
        Socket socket =
            new Socket(InetAddress.getLoopbackAddress(), server.read().getInteger("port"))) {
      socket.setTcpNoDelay(true);
      socket.setSoTimeout((int) Waiting.LIMIT.toMillis());
      var input =
          new BufferedReader(
              new InputStreamReader(socket.getInputStream(), StandardCharsets.US_ASCII));
      time(socket, input, 4 * requests, 0);
      server.ask();
      time(socket, input, requests / 4, NANOS_APART);
      long before = server.ask().getLong("cycles");
      double[] millis = time(socket, input, requests, NANOS_APART);
      return new Sample(
          Trials.quantile(millis, 0.99), requests, server.ask().getLong("cycles") - before);
    }
  }

  /** A request that an earlier one has held up is timed from when it was due. */
  private static double[] time(Socket socket, BufferedReader input, int requests, long apart)
      throws IOException {
    double[] millis = new double[requests];
    long due = System.nanoTime();
    for (int i = 0; i < requests; i++) {
      due += apart;
      long start = due;
      while (System.nanoTime() < due) {
        LockSupport.parkNanos(due - System.nanoTime());
        start = System.nanoTime();
      }
      socket.getOutputStream().write(REQUEST);
      String line = input.readLine();
      if (!"HTTP/1.1 200 OK".equals(line)) {
        throw new IOException("The server answered " + line);
      }
      while (line != null && !line.isEmpty()) {
        line = input.readLine();
      }
      millis[i] = Trials.millisSince(start);
    }
    return millis;
  }

  /** Takes the pacer. */
  public static void main(String[] arguments) {
    Forked.serve(() -> new Server(Pacer.valueOf(arguments[0]))::report);
  }

  /**
   * Warms up with the pacer, so that the code that stops jobs is compiled either way. The system
   * that is measured is a new one, with no jobs left over and its whole budget.
   */
  private static final class Server {
    /** The parent asks for one when the warm-up is over. */
    private static final int REPORT_AFTER_WARM_UP = 2;

    private final Vertx vertx = Vertx.vertx();
    private final Pacer measured;
    private final int port;
    private volatile ActorSystem system = Pacer.ON.open(vertx);
    private int reports;

    Server(Pacer measured) throws Exception {
      this.measured = measured;
      HttpServer server = vertx.createHttpServer().requestHandler(this::serve);
      port =
          Waiting.result(server.listen(0, InetAddress.getLoopbackAddress().getHostAddress()))
              .actualPort();
    }

    private void serve(HttpServerRequest request) {
      system
          .spawn(() -> new Job(0, () -> {}))
          .<Integer>ask(replyTo -> replyTo)
          .onComplete(
              answer -> request.response().setStatusCode(answer.succeeded() ? 200 : 500).end());
    }

    JsonObject report() {
      if (++reports == REPORT_AFTER_WARM_UP) {
        system.close().await();
        system = measured.open(vertx);
      }
      return JsonObject.of("port", port, "cycles", system.statistics().getJvmCollections());
    }
  }
}
