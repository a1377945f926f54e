package io.drl.vertx.partition;

import static org.assertj.core.api.Assertions.assertThat;

import com.hazelcast.config.Config;
import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.DrlOptions;
import io.drl.vertx.StaleStateException;
import io.drl.vertx.StateStore;
import io.drl.vertx.chaos.Counter;
import io.drl.vertx.cluster.EventBusErrors;
import io.drl.vertx.cluster.HazelcastSettings;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.spi.cluster.hazelcast.HazelcastClusterManager;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * One node of {@code scripts/partition-test}. Its main thread answers each line of its input with
 * one that begins with "ok" or "failed".
 */
final class PartitionNode {
  private static final int PORT = 5701;
  private static final int COUNTERS = 30;

  private final Vertx vertx;
  private final HazelcastClusterManager manager;
  private final DrlOptions options;
  private final List<Throwable> errors = new CopyOnWriteArrayList<>();
  private final StateStore store;
  private ActorSystem system;
  private Workload workload;
  private Checks checks;

  private PartitionNode(DrlOptions options, String host, Config hazelcast) {
    this.options = options;
    manager = new HazelcastClusterManager(hazelcast);
    VertxOptions bound = new VertxOptions().setEventLoopPoolSize(2);
    bound.getEventBusOptions().setHost(host);
    vertx = Vertx.builder().with(bound).withClusterManager(manager).buildClustered().await();
    vertx.exceptionHandler(this::note);
    store = Counter.openStore(vertx);
    open();
  }

  /** Takes its name, the grace and Hazelcast's timeout in seconds, its address, and all of them. */
  public static void main(String[] args) throws IOException {
    DrlOptions options =
        new DrlOptions().setNodeName(args[0]).setNodeLossGrace(1000 * Long.parseLong(args[1]));
    List<String> members = List.of(args).subList(4, args.length);
    PartitionNode node = new PartitionNode(options, args[3], hazelcast(args[2], args[3], members));
    BufferedReader input =
        new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    for (String line = input.readLine(); line != null; line = input.readLine()) {
      List<String> words = List.of(line.split(" "));
      try {
        System.out.println("ok " + node.run(words.get(0), words.subList(1, words.size())));
      } catch (Exception | AssertionError e) {
        System.getLogger("partition")
            .log(System.Logger.Level.ERROR, node.system.statistics().toString(), e);
        System.out.println("failed " + e.toString().replaceAll("\\s+", " "));
      }
    }
    node.vertx.close().await();
  }

  private String run(String command, List<String> args) {
    String result = "";
    switch (command) {
      case "members" -> checks.members(args);
      case "listed" ->
          Checks.until(() -> assertThat(manager.getNodes()).hasSize(Integer.parseInt(args.get(0))));
      case "cut-off" -> checks.cutOff();
      case "delivered" -> result = checks.delivered();
      case "sinks" -> result = checks.sinks(Long.parseLong(args.get(0)));
      case "lost" -> checks.lost(args);
      case "register" -> system.register(args.get(0), workload.localSink()).await();
      case "unregister" -> system.unregister(args.get(0)).await();
      case "find" -> find(args.get(0));
      case "count" -> result = count();
      case "connect" -> workload.connect();
      case "forget" -> workload.forget(args.get(0));
      case "start" -> workload.start();
      case "pause" -> workload.pause();
      case "release" -> workload.flows.forEach(flow -> flow.sink.release());
      case "reopen" -> {
        system.close().await();
        open();
      }
      case "close" -> vertx.close().await();
      default -> throw new IllegalArgumentException("Unknown command: " + command);
    }
    assertThat(errors).isEmpty();
    return result;
  }

  /** Vert.x 5.2.3 completes a promise twice for each write that a broken connection loses. */
  private void note(Throwable error) {
    if (!EventBusErrors.isLostWrite(error) && !(error instanceof StaleStateException)) {
      errors.add(error);
    }
  }

  /** Adds one to each durable counter, and gives each key with the value that it confirmed. */
  private String count() {
    List<Future<String>> answers =
        IntStream.range(0, COUNTERS)
            .mapToObj(
                key ->
                    Counter.add(system, "key-" + key, 20_000)
                        .map(value -> key + "=" + value)
                        .otherwise(key + "=failed"))
            .toList();
    return answers.stream().map(answer -> answer.await()).collect(Collectors.joining(" "));
  }

  private void find(String name) {
    ActorRef<Workload.Input> sink = system.<Workload.Input>lookup(name).await();
    assertThat(sink.<Integer>ask(Workload.Count::new).await()).isNotNegative();
    sink.release();
  }

  private void open() {
    system = ActorSystem.create(vertx, options);
    Counter.register(system, store);
    workload = new Workload(vertx, system);
    checks = new Checks(system, workload);
  }

  private static Config hazelcast(String timeoutSeconds, String host, List<String> members) {
    List<String> addresses = members.stream().map(member -> member + ":" + PORT).toList();
    return HazelcastSettings.confined(
            "partition-test", host, PORT, addresses, Integer.parseInt(timeoutSeconds))
        .setProperty("hazelcast.logging.type", "jdk")
        .setProperty("hazelcast.merge.first.run.delay.seconds", "2")
        .setProperty("hazelcast.merge.next.run.delay.seconds", "2");
  }
}
