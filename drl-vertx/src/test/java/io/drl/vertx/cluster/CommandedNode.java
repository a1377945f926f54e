package io.drl.vertx.cluster;

import static io.drl.vertx.cluster.Waits.get;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.DrlOptions;
import io.drl.vertx.DrlStatistics;
import io.drl.vertx.KeepAlive;
import io.drl.vertx.NodeLoss;
import io.drl.vertx.StopCause;
import io.drl.vertx.cluster.CommandActor.Command;
import io.drl.vertx.inspector.Inspector;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.eventbus.EventBusOptions;
import io.vertx.core.http.HttpServer;
import io.vertx.core.json.JsonObject;
import io.vertx.ext.web.Router;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;

/**
 * A node that reads one command a line, and answers each with a line of JSON. It uses only the
 * public API of release 0.1.0, so it runs on any build; later API belongs in a subclass. Commands
 * name actors by their addresses.
 */
class CommandedNode {
  final String name;
  final Vertx vertx;
  final Map<String, ActorRef<Command>> held = new HashMap<>();
  private final Map<String, Future<StopCause>> watched = new HashMap<>();
  ActorSystem system;
  private List<NodeLoss> losses;

  CommandedNode(String name, Vertx vertx) {
    this.name = name;
    this.vertx = vertx;
  }

  public static void main(String[] arguments) {
    serve(arguments, CommandedNode::new);
  }

  /** Takes the node's name, the three parts of a {@link Loopback}, and the member's port. */
  static void serve(String[] arguments, BiFunction<String, Vertx, CommandedNode> program) {
    PrintStream answers = System.out;
    System.setOut(System.err);
    try {
      Loopback cluster =
          new Loopback(
              arguments[1], Integer.parseInt(arguments[2]), Integer.parseInt(arguments[3]));
      int port = Integer.parseInt(arguments[4]);
      Vertx vertx = get(Loopback.start(cluster.manager(port), new EventBusOptions()));
      CommandedNode node = program.apply(arguments[0], vertx);
      // Until the test's JVM ends, however that happens.
      new BufferedReader(new InputStreamReader(System.in, UTF_8))
          .lines()
          .forEach(line -> answers.println(node.answer(List.of(line.split(" ", -1))).encode()));
    } catch (Throwable e) {
      System.getLogger("node").log(System.Logger.Level.ERROR, "The node has failed.", e);
    } finally {
      Runtime.getRuntime().halt(0);
    }
  }

  /** Every place on the class path that has a class of the library, and then of its codecs. */
  static String build() throws IOException {
    ClassLoader loader = ActorSystem.class.getClassLoader();
    return Collections.list(loader.getResources("io/drl/vertx/ActorSystem.class"))
        + " "
        + Collections.list(loader.getResources("io/drl/vertx/codecs/Frame.class"));
  }

  private JsonObject answer(List<String> words) {
    try {
      Object result = run(words.get(0), words.subList(1, words.size()));
      return JsonObject.of(
          "result", String.valueOf(result instanceof Future<?> later ? get(later) : result));
    } catch (Exception | AssertionError e) {
      return JsonObject.of("failure", e.toString());
    }
  }

  /** Gives the command's result, or a future of it. */
  Object run(String command, List<String> arguments) throws Exception {
    String first = arguments.isEmpty() ? null : arguments.get(0);
    return switch (command) {
      case "build" -> build();
      case "open" -> open();
      case "close" -> system.close();
      case "nodes" -> system.nodes().map(names -> names.stream().sorted().toList());
      case "spawn" ->
          hold(
              Waits.actor(
                  system,
                  first,
                  arguments.stream().skip(1).map(held::get).toArray(ActorRef<?>[]::new)));
      case "spawnType" -> system.spawnOn(first, arguments.get(1), List.of());
      case "register" -> system.register(first, held.get(arguments.get(1)));
      case "lookup" -> hold(get(system.lookup(first)));
      case "unregister" -> system.unregister(first);
      case "keep" -> keep(held.get(first), held.get(arguments.get(1)));
      case "relay" -> Waits.relay(held.get(first), Integer.parseInt(arguments.get(1)));
      case "release" -> release(arguments);
      case "watch" -> watch(first);
      case "stopCause" -> watched.get(first);
      case "whyAlive" -> system.whyAlive(first).map(CommandedNode::describe);
      case "inspect" -> inspect(first, arguments.get(1));
      case "deadLetters" -> system.statistics().getDeadLetters();
      case "collect" -> system.collectNow();
      case "live" -> system.statistics().getLive();
      case "faults" -> faults(system.statistics());
      case "losses" ->
          losses.stream()
              .map(loss -> loss.node() + (loss.isGraceful() ? " closed" : " crashed"))
              .toList();
      default -> throw new IllegalArgumentException("No such command: " + command);
    };
  }

  ActorSystem createSystem(DrlOptions options) {
    return CommandActor.install(ActorSystem.create(vertx, options));
  }

  private Future<?> open() {
    held.clear();
    watched.clear();
    system = createSystem(SharedCluster.options(name).setNodeLossGrace(1_000));
    losses = Waits.record(system.nodeLosses());
    return system.nodes();
  }

  String hold(ActorRef<Command> actor) {
    ActorRef<Command> before = held.put(actor.address(), actor);
    if (before != null) {
      before.release();
    }
    return actor.address();
  }

  /** Completes when the keeper has the reference. */
  private static Future<Integer> keep(ActorRef<Command> keeper, ActorRef<Command> kept) {
    keeper.tell(new CommandActor.Keep(kept));
    return keeper.ask(CommandActor.Count::new);
  }

  private List<String> release(List<String> addresses) {
    addresses.forEach(address -> held.remove(address).release());
    return addresses;
  }

  /** Completes when the actor's node has the watch, which went along the same link. */
  private Future<Integer> watch(String address) {
    watched.put(address, held.get(address).stopped());
    return held.get(address).ask(CommandActor.Count::new);
  }

  /** The body of a view of the inspector. */
  private String inspect(String view, String subject) throws IOException, InterruptedException {
    Router router = Router.router(vertx);
    router.route().handler(Inspector.create(system));
    HttpServer server = get(vertx.createHttpServer().requestHandler(router).listen(0, "127.0.0.1"));
    try {
      URI uri =
          URI.create(
              "http://127.0.0.1:%d/?view=%s&of=%s".formatted(server.actualPort(), view, subject));
      return HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .build()
          .send(HttpRequest.newBuilder(uri).build(), HttpResponse.BodyHandlers.ofString())
          .body();
    } finally {
      get(server.close());
    }
  }

  private static String describe(KeepAlive why) {
    return why.keeper() + " " + why.path().stream().map(KeepAlive.Step::address).toList();
  }

  private static String faults(DrlStatistics statistics) {
    return "%d malformed frames, %d refused verdicts"
        .formatted(statistics.getMalformedFrames(), statistics.getRefusedVerdicts());
  }
}
