package io.drl.vertx.benchmarks.cluster;

import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.ActorVerticle;
import io.drl.vertx.benchmarks.harness.Fork;
import io.drl.vertx.benchmarks.harness.Forked;
import io.drl.vertx.benchmarks.harness.Selection;
import io.drl.vertx.benchmarks.harness.Trials;
import io.drl.vertx.benchmarks.harness.Waiting;
import io.drl.vertx.benchmarks.harness.Way;
import io.drl.vertx.benchmarks.report.Figure;
import io.drl.vertx.benchmarks.report.Outcome;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.VerticleBase;
import io.vertx.core.Vertx;
import io.vertx.core.eventbus.DeliveryOptions;
import io.vertx.core.eventbus.EventBus;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Streams 256-byte messages one way between two JVMs, over drl-vertx and over the event bus. */
public final class NodeStream {
  private static final int PAYLOAD = 256;
  private static final String SINK = "sink";

  /** The sender asks for a receipt after each window, and has at most two windows under way. */
  private static final int WINDOW = 5_000;

  private static final int WINDOWS = Forked.QUICK ? 2 : 20;
  private static final int MESSAGES = WINDOW * WINDOWS;

  /** Two JVMs' compilers share the cores, and take half of them for the first seconds. */
  private static final Trials TRIALS =
      Forked.QUICK ? Trials.of(true) : new Trials(3, Duration.ofSeconds(6), 9, Waiting.LIMIT);

  private record Receipt(ActorRef<Long> replyTo) {}

  private record Run(CompletableFuture<Long> received) {}

  private NodeStream() {}

  public static Outcome row(Selection selection) throws IOException {
    Map<Way, JsonObject> results = new EnumMap<>(Way.class);
    for (Way way : List.of(Way.DRL, Way.PLAIN)) {
      if (selection.ways().contains(way)) {
        JsonObject result = selection.jvm().measure(NodeStream.class, way);
        System.out.println(Figure.text("   {}: {} ns", way.label(), result.getDouble("nanos")));
        results.put(way, result);
      }
    }
    JsonObject drl = results.get(Way.DRL);
    JsonObject plain = results.get(Way.PLAIN);
    if (drl == null || plain == null) {
      return Outcome.of();
    }
    double bytes = drl.getDouble("bytes");
    return Outcome.of(
        Figure.atMost(
            "Message to another node, over the clustered event bus",
            0.2,
            drl.getDouble("nanos") / plain.getDouble("nanos"),
            "",
            Figure.text("{} ns and {} ns", drl.getDouble("nanos"), plain.getDouble("nanos"))),
        Figure.atMost(
            "Collector's share of the bytes in that stream",
            5,
            100 * (bytes - PAYLOAD) / bytes,
            "%",
            Figure.text("{} bytes beside each {}", bytes - PAYLOAD, PAYLOAD)));
  }

  public static void main(String[] arguments) {
    Forked.measure(() -> measure(Way.valueOf(arguments[0])));
  }

  private static JsonObject measure(Way way) throws Exception {
    Loopback cluster = Loopback.create();
    Vertx vertx = cluster.found();
    try (Fork receiver = cluster.startPeer(Receiver.class, way)) {
      receiver.read();
      return way == Way.DRL ? drl(vertx, receiver) : plain(vertx);
    }
  }

  private static JsonObject drl(Vertx vertx, Fork receiver) throws Exception {
    ActorSystem system = ActorSystem.of(vertx).registerMessageType(Receipt.class);
    ActorRef<Run> source = system.spawn(Source::new, Waiting.result(system.<Object>lookup(SINK)));
    AtomicLong messages = new AtomicLong();
    JsonObject result =
        time(
            received -> {
              messages.addAndGet(MESSAGES);
              source.tell(new Run(received));
            });
    long bytes = system.statistics().getBytesSent() + receiver.ask().getLong("bytesSent");
    return result.put("bytes", bytes / messages.doubleValue());
  }

  private static JsonObject plain(Vertx vertx) throws Exception {
    EventBus bus = vertx.eventBus();
    Context context = vertx.getOrCreateContext();
    DeliveryOptions options = new DeliveryOptions();
    Consumer<byte[]> send = payload -> bus.send(SINK, payload, options);
    Supplier<Future<Long>> receipt =
        () -> bus.<Long>request(SINK, "receipt").map(reply -> reply.body());
    return time(
        received -> context.runOnContext(ignored -> new Pump(send, receipt, received).start()));
  }

  private static JsonObject time(Consumer<CompletableFuture<Long>> stream) throws Exception {
    Callable<Long> run =
        () -> {
          CompletableFuture<Long> received = new CompletableFuture<>();
          stream.accept(received);
          return Waiting.result(received, Waiting.LIMIT);
        };
    double[] millis = TRIALS.time(run, (long) MESSAGES * PAYLOAD);
    return JsonObject.of("nanos", Trials.quantile(millis, 0.5) * 1e6 / MESSAGES);
  }

  /** Sends one run's windows, and adds up their receipts. Owned by the sender's event loop. */
  private static final class Pump {
    private final byte[] payload = new byte[PAYLOAD];
    private final Consumer<byte[]> send;
    private final Supplier<Future<Long>> receipt;
    private final CompletableFuture<Long> received;
    private int sent;
    private int confirmed;
    private long bytes;

    Pump(Consumer<byte[]> send, Supplier<Future<Long>> receipt, CompletableFuture<Long> received) {
      this.send = send;
      this.receipt = receipt;
      this.received = received;
    }

    void start() {
      sendWindow();
      sendWindow();
    }

    private void sendWindow() {
      if (sent++ < WINDOWS) {
        for (int i = 0; i < WINDOW; i++) {
          send.accept(payload);
        }
        receipt.get().onComplete(this::confirm, received::completeExceptionally);
      }
    }

    private void confirm(long count) {
      bytes += count;
      if (++confirmed == WINDOWS) {
        received.complete(bytes);
      }
      sendWindow();
    }
  }

  private static final class Source extends ActorVerticle<Run> {
    private final ActorRef<Object> sink;

    Source(ActorRef<Object> sink) {
      this.sink = sink;
    }

    @Override
    protected void receive(Run run) {
      new Pump(sink::tell, () -> sink.ask(Receipt::new), run.received()).start();
    }
  }

  private static final class Sink extends ActorVerticle<Object> {
    private long bytes;

    @Override
    protected void receive(Object message) {
      if (message instanceof byte[] payload) {
        bytes += payload.length;
      } else if (message instanceof Receipt receipt) {
        receipt.replyTo().tell(bytes);
        receipt.replyTo().release();
        bytes = 0;
      }
    }
  }

  private static final class PlainSink extends VerticleBase {
    private long bytes;

    @Override
    public Future<?> start() {
      return vertx
          .eventBus()
          .consumer(
              SINK,
              message -> {
                if (message.body() instanceof byte[] payload) {
                  bytes += payload.length;
                } else {
                  message.reply(bytes);
                  bytes = 0;
                }
              })
          .completion();
    }
  }

  /** The second JVM. */
  public static final class Receiver {
    private Receiver() {}

    public static void main(String[] arguments) {
      Forked.serve(
          () -> {
            Vertx vertx = Loopback.of(arguments).join();
            if (Way.valueOf(arguments[2]) == Way.PLAIN) {
              Waiting.result(vertx.deployVerticle(new PlainSink()));
              return JsonObject::new;
            }
            ActorSystem system = ActorSystem.of(vertx).registerMessageType(Receipt.class);
            Waiting.result(system.register(SINK, system.spawn(Sink::new)));
            return () -> system.statistics().toJson();
          });
    }
  }
}
