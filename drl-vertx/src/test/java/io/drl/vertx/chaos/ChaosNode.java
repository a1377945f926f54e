package io.drl.vertx.chaos;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.hazelcast.config.Config;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.DeadLetter;
import io.drl.vertx.DrlOptions;
import io.drl.vertx.NodeLoss;
import io.drl.vertx.chaos.Journal.Event;
import io.drl.vertx.cluster.EventBusErrors;
import io.drl.vertx.cluster.HazelcastSettings;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.json.JsonObject;
import io.vertx.spi.cluster.hazelcast.HazelcastClusterManager;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.lang.System.Logger.Level;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/** One JVM of a chaos run. It answers each line of its input with "ok" or "failed", and more. */
final class ChaosNode {
  static final List<String> NODES = List.of("a", "b", "c");
  static final int MANAGER_TIMEOUT_SECONDS = 6;

  private static final long GRACE_MILLIS = 25_000;
  private static final String HOST = "127.0.0.1";

  /** How a closing system refuses a spawn. */
  private static final String CLOSING = "was called after the actor system began to close.";

  private static final System.Logger LOG = System.getLogger("chaos");

  private final String jvm;
  private final long seed;
  private final Journal journal;
  private final HazelcastClusterManager manager;
  private final Vertx vertx;
  private final ActorSystem system;
  private final NameTraffic names;
  private final AtomicInteger labelled = new AtomicInteger();
  private final AtomicInteger crashes = new AtomicInteger();
  private volatile boolean over;
  private volatile boolean closing;

  private ChaosNode(Path folder, String node, String jvm, long seed, Config hazelcast)
      throws IOException {
    this.jvm = jvm;
    this.seed = seed;
    journal = new Journal(folder, jvm);
    manager = new HazelcastClusterManager(hazelcast);
    VertxOptions bound = new VertxOptions().setEventLoopPoolSize(2);
    bound.getEventBusOptions().setHost(HOST);
    vertx = Vertx.builder().with(bound).withClusterManager(manager).buildClustered().await();
    vertx.exceptionHandler(this::record);
    system =
        ActorSystem.create(
            vertx, new DrlOptions().setNodeName(node).setNodeLossGrace(GRACE_MILLIS));
    system.deadLetters().handler(this::record);
    system.nodeLosses().handler(this::record);
    system.stops().handler(stop -> journal.write(Event.STOPPED, stop.address(), stop.cause()));
    system
        .registerMessageType(Note.class)
        .registerMessageType(NameTraffic.Who.class)
        .registerActorType(
            Correspondent.TYPE, (String label) -> new Correspondent(journal, this::label, label));
    names = new NameTraffic(system, journal, this::label, jvm, seed);
  }

  /** Takes the folder, its node's name, its own, a seed, its port, and all members' ports. */
  public static void main(String[] args) throws IOException {
    Config hazelcast = hazelcast(args, MANAGER_TIMEOUT_SECONDS);
    ChaosNode node =
        new ChaosNode(Path.of(args[0]), args[1], args[2], Long.parseLong(args[3]), hazelcast);
    serve(node::run);
  }

  static Config hazelcast(String[] args, int timeoutSeconds) {
    List<String> members = Stream.of(args).skip(5).map(port -> HOST + ":" + port).toList();
    return HazelcastSettings.confined(
            Path.of(args[0]).getFileName().toString(),
            HOST,
            Integer.parseInt(args[4]),
            members,
            timeoutSeconds)
        .setProperty("hazelcast.logging.type", "jdk")
        .setProperty("hazelcast.merge.first.run.delay.seconds", "2")
        .setProperty("hazelcast.merge.next.run.delay.seconds", "2");
  }

  /** Runs each line of the input as a command and its argument, and then ends the JVM. */
  static void serve(BiFunction<String, String, Object> commands) throws IOException {
    BufferedReader input = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    for (String line = input.readLine(); line != null; line = input.readLine()) {
      String[] words = line.split(" ", -1);
      try {
        System.out.println("ok " + commands.apply(words[0], words[words.length - 1]));
      } catch (Exception e) {
        LOG.log(Level.ERROR, line, e);
        System.out.println("failed " + e.toString().replaceAll("\\s+", " "));
      }
    }
    Runtime.getRuntime().halt(0);
  }

  private Object run(String command, String argument) {
    Object result = "";
    switch (command) {
      case "start" -> start();
      case "view" -> result = view();
      case "statistics" -> result = system.statistics().toJson();
      case "names" -> result = names.switchTo(NameTraffic.Mode.valueOf(argument));
      case "register" -> result = names.register(argument);
      case "lookup" -> result = names.lookup(argument);
      case "unregister" -> names.unregister(argument);
      case "disown" -> names.disown(argument);
      case "let-go" -> over = true;
      case "why-alive" -> result = system.whyAlive(argument).await().toString().replace('\n', ' ');
      case "close" -> {
        closing = true;
        vertx.close().await();
      }
      default -> throw new IllegalArgumentException("Unknown command: " + command);
    }
    return result;
  }

  private void start() {
    List<String> others = NODES.stream().filter(node -> !node.equals(system.nodeName())).toList();
    system.spawn(() -> new Source(journal, this::label, others, seed, () -> over)).release();
    names.switchTo(NameTraffic.Mode.BUSY);
    names.start();
  }

  private JsonObject view() {
    return JsonObject.of(
        "nodes", String.join(" ", system.nodes().await()),
        "id", manager.getNodeId(),
        "listed", String.join(" ", manager.getNodes().stream().sorted().toList()),
        "crashes", crashes.get());
  }

  /** A word that no other actor of the run has. */
  private String label() {
    return jvm + "." + labelled.incrementAndGet();
  }

  private void record(DeadLetter letter) {
    Object message = letter.message();
    if (message instanceof Note note) {
      journal.write(Event.DEAD_NOTE, note.text(), letter.target(), letter.reason());
    } else {
      String type = message == null ? "null" : message.getClass().getName();
      journal.write(Event.DEAD_OTHER, type, letter.target(), letter.reason());
    }
  }

  private void record(NodeLoss loss) {
    LOG.log(Level.INFO, loss.reason());
    if (loss.isSelf()) {
      journal.write(Event.ERROR, loss.reason());
    } else if (!loss.isGraceful()) {
      crashes.incrementAndGet();
    }
  }

  /**
   * Vert.x 5.2.3 reports a promise as completed twice for each write that a broken connection
   * loses. If the write fails at once, the sender's frames lie below the bus's.
   */
  private void record(Throwable error) {
    if (closing && String.valueOf(error.getMessage()).endsWith(CLOSING)) {
      journal.write(Event.CALL_FAILED, "spawn", error);
    } else if (!EventBusErrors.isLostWrite(error)) {
      LOG.log(Level.ERROR, "Unhandled", error);
      journal.write(Event.ERROR, error);
    }
  }
}
