package io.drl.vertx.chaos;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.awaitility.Awaitility;
import org.awaitility.core.ThrowingRunnable;

/** The JVMs of a run, past and present. Each node keeps its Hazelcast port. */
final class ChaosCluster {
  private static final Duration LIMIT = Duration.ofSeconds(90);

  final List<NodeProcess> all = new CopyOnWriteArrayList<>();
  private final Class<?> main;
  private final Path folder;
  private final long seed;
  private final Map<String, NodeProcess> live = new ConcurrentSkipListMap<>();
  private final Map<String, Integer> ports = new TreeMap<>();

  /** How many kills each JVM has seen, and so must report. */
  private final Map<NodeProcess, Integer> crashes = new HashMap<>();

  ChaosCluster(Class<?> main, Path folder, long seed) {
    this.main = main;
    this.folder = folder;
    this.seed = seed;
  }

  static void until(ThrowingRunnable assertion) {
    Awaitility.await()
        .pollInSameThread()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(250))
        .atMost(LIMIT)
        .untilAsserted(assertion);
  }

  List<NodeProcess> live() {
    return List.copyOf(live.values());
  }

  /** Starts a JVM for a node, and then its traffic. */
  NodeProcess launch(String node) throws IOException {
    NodeProcess process = create(node);
    process.call("start");
    return process;
  }

  private synchronized NodeProcess create(String node) throws IOException {
    if (!ports.containsKey(node)) {
      try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
        ports.put(node, socket.getLocalPort());
      }
    }
    int number = all.size() + 1;
    NodeProcess process =
        new NodeProcess(
            main,
            folder,
            node,
            node + number,
            seed + number,
            ports.get(node),
            List.copyOf(ports.values()));
    all.add(process);
    live.put(node, process);
    return process;
  }

  void restart(NodeProcess process) throws IOException {
    process.close();
    launch(process.node);
  }

  void killAndReplace(NodeProcess process) throws IOException {
    process.kill();
    live.values().forEach(witness -> crashes.merge(witness, 1, Integer::sum));
    launch(process.node);
  }

  /** Waits until Hazelcast and the systems list just the live JVMs, and each kill is reported. */
  void settle() {
    until(
        () -> {
          List<JsonObject> views = live().stream().map(this::view).toList();
          String ids =
              views.stream().map(view -> view.getString("id")).sorted().collect(joining(" "));
          assertThat(views).extracting(view -> view.getString("listed")).containsOnly(ids);
        });
  }

  private JsonObject view(NodeProcess process) {
    JsonObject view = new JsonObject(process.call("view"));
    assertThat(view.getString("nodes"))
        .as("the nodes that %s knows", process.jvm)
        .isEqualTo(String.join(" ", live.keySet()));
    assertThat(view.getInteger("crashes"))
        .as("the nodes that %s lost without a goodbye", process.jvm)
        .isEqualTo(crashes.getOrDefault(process, 0));
    return view;
  }
}
