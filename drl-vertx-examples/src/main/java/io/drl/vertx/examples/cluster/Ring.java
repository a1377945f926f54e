package io.drl.vertx.examples.cluster;

import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.StopCause;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Starts three JVMs, builds a cycle of actors across them, drops it, and waits for it to go. */
public final class Ring {
  private static final List<String> NODES = List.of("a", "b", "c");
  private static final int SIZE = 6;
  private static final Duration LIMIT = Duration.ofSeconds(90);

  private Ring() {}

  public static void main(String[] args) throws Exception {
    System.out.println("Starting three JVMs on 127.0.0.1 ...");
    int port = freePort();
    Vertx vertx = LoopbackNode.join(NODES.get(0), port, port);
    List<Process> others = new ArrayList<>();
    try {
      for (String name : NODES.subList(1, NODES.size())) {
        others.add(LoopbackNode.launch(name, port));
      }
      ActorSystem system = ActorSystem.of(vertx);
      awaitNodes(vertx, system);
      run(system);
    } finally {
      for (Process other : others) {
        other.getOutputStream().close();
        if (!other.waitFor(LIMIT.toSeconds(), TimeUnit.SECONDS)) {
          other.destroyForcibly();
        }
      }
      vertx.close().await();
    }
  }

  private static void run(ActorSystem system) throws TimeoutException {
    System.out.println("Building a ring that changes node at every link:");
    List<ActorRef<Relay.Command>> ring = new ArrayList<>();
    for (int i = 0; i < SIZE; i++) {
      String node = NODES.get(i % NODES.size());
      ring.add(system.<Relay.Command, String>spawnOn(node, Relay.TYPE, "relay " + i).await());
    }
    for (int i = 0; i < SIZE; i++) {
      ring.get(i).tell(new Relay.Link(ring.get((i + 1) % SIZE)));
    }
    List<Future<StopCause>> stops = ring.stream().map(ActorRef::stopped).toList();

    // Each answer shows that the relay has had its link, which another sender could overtake.
    ring.forEach(relay -> relay.<String>ask(replyTo -> new Relay.Token(0, "", replyTo)).await());
    ring.subList(1, SIZE).clear();
    String trail = ring.get(0).<String>ask(replyTo -> new Relay.Token(SIZE, "", replyTo)).await();
    System.out.println("One reference keeps it all. A token goes round: " + trail);

    System.out.println("Forgetting that reference:");
    long start = System.nanoTime();
    ring.clear();
    Future.all(stops).await(LIMIT);
    System.out.printf(
        "%d of %d actors were collected, %d ms later.%n",
        stops.stream().filter(stop -> stop.result() == StopCause.COLLECTED).count(),
        SIZE,
        (System.nanoTime() - start) / 1_000_000);
  }

  private static void awaitNodes(Vertx vertx, ActorSystem system) throws TimeoutException {
    long start = System.nanoTime();
    while (!system.nodes().await().equals(NODES)) {
      if (System.nanoTime() - start > LIMIT.toNanos()) {
        throw new TimeoutException("Only the nodes " + system.nodes().await() + " have joined.");
      }
      vertx.timer(100).await();
    }
  }

  private static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }
}
