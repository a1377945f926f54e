package io.drl.vertx.benchmarks.rows;

import io.drl.vertx.benchmarks.harness.Trials;
import io.drl.vertx.benchmarks.harness.Waiting;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;

/** An HTTP server on one event loop, and a client that blocks a thread of the caller's. */
record HttpProbe(String loop, int port) {
  private static final byte[] REQUEST =
      "GET / HTTP/1.1\r\nHost: localhost\r\n\r\n".getBytes(StandardCharsets.US_ASCII);

  /** How long one request took, and for how much of that the JVM was paused. */
  record Request(double millis, long pausedMillis) {
    double stall() {
      return millis - pausedMillis;
    }
  }

  static HttpProbe deploy(Vertx vertx) throws Exception {
    Promise<HttpProbe> probe = Promise.promise();
    vertx.deployVerticle(
        context -> {
          String loop = Thread.currentThread().getName();
          return vertx
              .createHttpServer()
              .requestHandler(request -> request.response().end())
              .listen(0, InetAddress.getLoopbackAddress().getHostAddress())
              .map(server -> new HttpProbe(loop, server.actualPort()))
              .onComplete(probe);
        });
    return Waiting.result(probe.future());
  }

  /** Makes one request after another, a millisecond apart. */
  List<Request> watch(AtomicBoolean running) throws IOException, InterruptedException {
    List<Request> requests = new ArrayList<>();
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      socket.setTcpNoDelay(true);
      var input =
          new BufferedReader(
              new InputStreamReader(socket.getInputStream(), StandardCharsets.US_ASCII));
      do {
        long start = System.nanoTime();
        long paused = pausedMillis();
        socket.getOutputStream().write(REQUEST);
        readResponse(input);
        paused = pausedMillis() - paused;
        requests.add(new Request(Trials.millisSince(start), paused));
        Thread.sleep(1);
      } while (running.get());
    }
    return requests;
  }

  private static void readResponse(BufferedReader input) throws IOException {
    String line = input.readLine();
    if (!"HTTP/1.1 200 OK".equals(line)) {
      throw new IOException("The server answered " + line);
    }
    while (line != null && !line.isEmpty()) {
      line = input.readLine();
    }
  }

  /** The time in young and full collections. Any other pause counts as a stall. */
  static long pausedMillis() {
    return ManagementFactory.getGarbageCollectorMXBeans().stream()
        .filter(collector -> !collector.getName().contains("Cycles"))
        .mapToLong(GarbageCollectorMXBean::getCollectionTime)
        .sum();
  }
}
