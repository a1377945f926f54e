package io.drl.vertx.chaos;

import com.hazelcast.config.Config;
import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.DrlOptions;
import io.drl.vertx.NoReplyException;
import io.drl.vertx.StateStore;
import io.drl.vertx.chaos.Journal.Event;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.spi.cluster.hazelcast.HazelcastClusterManager;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** One JVM of a {@link CounterRun}. It opens a new system whenever it has been put out. */
final class CounterNode {

  static final int KEYS = 200;
  static final int MANAGER_TIMEOUT_SECONDS = 5;
  static final int GRACE_MILLIS = 6_000;

  private static final String HOST = "127.0.0.1";
  private static final long TIMEOUT_MILLIS = 10_000;
  private static final int MOST_UNDER_WAY = 500;
  private static final System.Logger LOG = System.getLogger("chaos");

  private final Journal journal;
  private final HazelcastClusterManager manager;
  private final Vertx vertx;
  private final StateStore store;
  private final DrlOptions options;
  private final Random random;
  private final AtomicInteger underWay = new AtomicInteger();
  private volatile ActorSystem system;
  private long timer;

  private CounterNode(Path folder, String node, String jvm, long seed, Config hazelcast)
      throws IOException {
    journal = new Journal(folder, jvm);
    random = new Random(seed);
    manager = new HazelcastClusterManager(hazelcast);
    VertxOptions bound = new VertxOptions().setEventLoopPoolSize(2);
    bound.getEventBusOptions().setHost(HOST);
    vertx = Vertx.builder().with(bound).withClusterManager(manager).buildClustered().await();
    vertx.exceptionHandler(error -> LOG.log(Level.WARNING, "Unhandled: " + error));
    store = Counter.openStore(vertx);
    options = new DrlOptions().setNodeName(node).setNodeLossGrace(GRACE_MILLIS);
    open();
  }

  /** Takes the same arguments as {@link ChaosNode}. */
  public static void main(String[] args) throws IOException {
    CounterNode node =
        new CounterNode(
            Path.of(args[0]),
            args[1],
            args[2],
            Long.parseLong(args[3]),
            ChaosNode.hazelcast(args, MANAGER_TIMEOUT_SECONDS));
    ChaosNode.serve(node::run);
  }

  private void open() {
    ActorSystem opened = ActorSystem.create(vertx, options);
    Counter.register(opened, store);
    opened
        .nodeLosses()
        .handler(
            loss -> {
              LOG.log(Level.INFO, loss.reason());
              if (loss.isSelf()) {
                journal.write(Event.PUT_OUT, loss.reason());
                opened
                    .close()
                    .onComplete(closed -> vertx.executeBlocking(Executors.callable(this::open)));
              }
            });
    system = opened;
  }

  private Object run(String command, String argument) {
    Object result = "";
    switch (command) {
      case "start" -> timer = vertx.setPeriodic(10, id -> addToAny());
      case "let-go" -> vertx.cancelTimer(timer);
      case "view" ->
          result = String.join(" ", system.nodes().await()) + " of " + manager.getNodes().size();
      case "add-to-all" ->
          Future.join(
                  IntStream.range(0, KEYS)
                      .mapToObj(key -> record(key, () -> Counter.add(system, "key-" + key, 30_000)))
                      .toList())
              .await();
      case "statistics" -> result = system.statistics().toJson();
      case "why-alive" -> result = system.whyAlive(argument).await().toString().replace('\n', ' ');
      case "close" -> {
        vertx.cancelTimer(timer);
        vertx.close().await();
      }
      default -> throw new IllegalArgumentException("Unknown command: " + command);
    }
    return result;
  }

  /** Every other request goes by way of a second key, which gets a reference to the first. */
  private void addToAny() {
    if (underWay.get() >= MOST_UNDER_WAY) {
      return;
    }
    int key = random.nextInt(KEYS);
    if (random.nextBoolean()) {
      record(key, () -> Counter.add(system, "key-" + key, TIMEOUT_MILLIS));
    } else {
      record(
          key,
          () -> {
            ActorRef<Counter.Add> target = system.keyRef(Counter.TYPE, "key-" + key);
            return system
                .<Counter.Add>keyRef(Counter.TYPE, "key-" + random.nextInt(KEYS))
                .ask(replyTo -> new Counter.Add(Optional.of(target), replyTo), TIMEOUT_MILLIS);
          });
    }
  }

  private Future<Long> record(int key, Supplier<Future<Long>> request) {
    long began = System.currentTimeMillis();
    journal.write(Event.ADDING, key);
    underWay.incrementAndGet();
    return Future.succeededFuture()
        .compose(begun -> request.get())
        .onComplete(
            (value, failure) -> {
              underWay.decrementAndGet();
              if (failure == null) {
                journal.write(Event.CONFIRMED, key, value, began);
              } else {
                journal.write(
                    Event.NOT_CONFIRMED,
                    key,
                    failure instanceof NoReplyException none && none.isUndelivered(),
                    failure);
              }
            });
  }
}
