package io.drl.vertx.examples.devices;

import io.drl.vertx.ActorSystem;
import io.drl.vertx.StateStore;
import io.drl.vertx.examples.cluster.LoopbackNode;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpServer;
import io.vertx.core.http.WebSocketClient;
import io.vertx.core.http.WebSocketClientOptions;
import java.io.IOException;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;

/**
 * Runs simulated devices against three nodes, restarts one, and checks that nothing is lost or
 * left.
 */
public final class Devices {

  private static final int DEVICES = 60;
  private static final List<String> BUILDINGS = List.of("north", "south", "east");
  private static final long LIMIT_SECONDS = 90;

  private final PrintStream out;
  private final Vertx outside = Vertx.vertx();
  private final List<Gateway> gateways = new CopyOnWriteArrayList<>();
  private final Set<String> alerts = ConcurrentHashMap.newKeySet();
  private final Gateway.Backend backend;
  private final int firstPort;
  private final long began = System.nanoTime();

  private Devices(PrintStream out) throws IOException {
    this.out = out;
    backend =
        new Gateway.Backend(StateStore.inMemory(), serveAlerts(), new ConcurrentSkipListMap<>());
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      firstPort = free.getLocalPort();
    }
  }

  public static void main(String[] args) {
    try {
      run(System.out);
    } catch (Exception e) {
      System.err.println("The run failed: " + e);
      System.exit(1);
    }
    System.exit(0);
  }

  static void run(PrintStream out) throws Exception {
    Devices devices = new Devices(out);
    try {
      devices.simulate();
    } finally {
      devices.gateways.forEach(gateway -> gateway.vertx().close().await());
      devices.outside.close().await();
    }
  }

  /** It refuses the first two attempts of each alert. */
  private String serveAlerts() {
    Map<String, Integer> attempts = new ConcurrentHashMap<>();
    HttpServer server =
        outside
            .createHttpServer()
            .requestHandler(
                request ->
                    request
                        .body()
                        .onSuccess(
                            device -> {
                              boolean accepted =
                                  attempts.merge(device.toString(), 1, Integer::sum) > 2;
                              if (accepted) {
                                alerts.add(device.toString());
                              }
                              request.response().setStatusCode(accepted ? 204 : 503).end();
                            }))
            .listen(0, Gateway.HOST)
            .await();
    return "http://" + Gateway.HOST + ":" + server.actualPort() + "/alerts";
  }

  private void open(String name) {
    gateways.add(
        Gateway.start(
            LoopbackNode.member(gateways.isEmpty() ? firstPort : 0, firstPort), name, backend));
  }

  private void simulate() throws Exception {
    List.of("a", "b", "c").forEach(this::open);
    ActorSystem system = gateways.get(0).system();
    for (String building : BUILDINGS) {
      system
          .<Building.Message>keyRef(Building.TYPE, building)
          .<String>ask(
              replyTo -> new Building.Subscribe(system.keyRef(Dashboard.TYPE, "lobby"), replyTo))
          .await();
    }
    WebSocketClient client =
        outside.createWebSocketClient(new WebSocketClientOptions().setMaxConnections(DEVICES));
    List<Thermometer> all =
        IntStream.range(0, DEVICES)
            .mapToObj(
                number ->
                    new Thermometer(
                        number,
                        BUILDINGS.get(number % BUILDINGS.size()),
                        outside,
                        client,
                        this::anyPort))
            .toList();
    Future<?> gone = Future.all(all.stream().map(Thermometer::run).toList());
    long printer = outside.setPeriodic(1_000, timer -> printActors());

    until(
        "half of the readings",
        () ->
            all.stream().mapToInt(each -> each.acknowledged.get()).sum()
                > DEVICES * Thermometer.READINGS / 2);
    out.println("Node c restarts.");
    gateways.remove(2).vertx().close().await();
    open("c");
    until("the devices to go", gone::isComplete);
    until(
        "no actor to be left",
        () -> gateways.stream().allMatch(each -> each.system().statistics().getLive() == 0));
    outside.cancelTimer(printer);
    printActors();
    check(system, all);
  }

  private int anyPort() {
    List<Gateway> serving = List.copyOf(gateways);
    return serving.get(ThreadLocalRandom.current().nextInt(serving.size())).port();
  }

  private void printActors() {
    StringBuilder line =
        new StringBuilder(
            "%3d s".formatted(TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - began)));
    for (Gateway gateway : gateways) {
      Map<String, Long> live = new TreeMap<>();
      gateway
          .system()
          .statistics()
          .getLiveByType()
          .forEach((type, count) -> live.put(type.substring(type.lastIndexOf('.') + 1), count));
      line.append("  ").append(gateway.system().nodeName()).append(": ").append(live);
    }
    out.println(line);
  }

  private void check(ActorSystem system, List<Thermometer> all) {
    for (Thermometer each : all) {
      List<Integer> stored =
          system.<Device.Message>keyRef(Device.TYPE, each.id).ask(Device.History::new).await();
      require(stored.equals(each.readings), "Device " + each.id + " has the readings " + stored);
      require(!each.fallsSilent || alerts.contains(each.id), "No alert has come for " + each.id);
    }
    int commands = all.stream().mapToInt(each -> each.commands.get()).sum();
    require(
        commands > 0 && backend.display().keySet().containsAll(BUILDINGS),
        "No command or mean has come.");
    out.printf(
        "%nAll %d readings are stored, %d alerts and %d commands have arrived, and no actor was left. The means: %s%n",
        DEVICES * Thermometer.READINGS, alerts.size(), commands, backend.display());
  }

  private static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new IllegalStateException(otherwise);
    }
  }

  private void until(String what, BooleanSupplier condition) throws TimeoutException {
    Promise<Void> met = Promise.promise();
    long timer =
        outside.setPeriodic(
            50,
            each -> {
              if (condition.getAsBoolean()) {
                met.tryComplete();
              }
            });
    try {
      met.future().await(LIMIT_SECONDS, TimeUnit.SECONDS);
    } catch (TimeoutException late) {
      throw new TimeoutException("Waited " + LIMIT_SECONDS + " s for " + what + ".");
    } finally {
      outside.cancelTimer(timer);
    }
  }
}
