package io.drl.vertx.partition;

import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.ActorVerticle;
import io.drl.vertx.StopCause;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Traffic that checks itself, from one node. Used by the thread that reads commands.
 *
 * <p>Numbered items flow to sinks that only this node refers to. Each such reference was made by a
 * second node, so it must be adopted if that node is lost. Each item leaves a cycle behind that
 * spans the stream.
 */
final class Workload {
  private static final long PERIOD_MILLIS = 20;

  record Order(String node, ActorRef<ActorRef<Input>> replyTo) {}

  sealed interface Input {}

  record Item(int number, ActorRef<Keep> token) implements Input {}

  record Count(ActorRef<Integer> replyTo) implements Input {}

  record Keep(ActorRef<Keep> other) {}

  /** Spawns a sink on the node that it is told, and passes the reference on. */
  static final class Broker extends ActorVerticle<Order> {
    @Override
    protected void receive(Order order) {
      this.<Input, String>spawnOn(order.node, "sink", "").onSuccess(order.replyTo::tell);
    }
  }

  /** Counts items, and sticks at -1 once one has come out of turn. */
  static final class Sink extends ActorVerticle<Input> {
    private int items;

    @Override
    protected void receive(Input input) {
      if (input instanceof Count count) {
        count.replyTo.tell(items);
      } else if (input instanceof Item item) {
        items = item.number == items ? items + 1 : -1;
        ActorRef<Keep> partner = spawn(Token::new);
        partner.tell(new Keep(item.token));
        item.token.tell(new Keep(partner));
        partner.release();
        item.token.release();
      }
    }
  }

  /** Half of a cycle. If it were collected early, its one message would be a dead letter. */
  static final class Token extends ActorVerticle<Keep> {
    final List<Keep> kept = new ArrayList<>();

    @Override
    protected void receive(Keep keep) {
      kept.add(keep);
    }
  }

  /** The items from this node to one sink. */
  static final class Flow {
    final String node;
    final ActorRef<Input> sink;
    final Future<StopCause> stopped;
    final AtomicInteger sent = new AtomicInteger();

    Flow(String node, ActorRef<Input> sink) {
      this.node = node;
      this.sink = sink;
      stopped = sink.stopped();
    }
  }

  final List<Flow> flows = new CopyOnWriteArrayList<>();
  private final Vertx vertx;
  private final ActorSystem system;
  private final Set<List<String>> routes = new HashSet<>();
  private long timer = -1;

  Workload(Vertx vertx, ActorSystem system) {
    this.vertx = vertx;
    this.system = system;
    system
        .registerMessageType(Order.class)
        .registerMessageType(Input.class)
        .registerMessageType(Keep.class)
        .registerActorType("broker", (String unused) -> new Broker())
        .registerActorType("sink", (String unused) -> new Sink());
  }

  /** Gets, through each other node, a sink on each node but that one, unless it has one. */
  void connect() {
    List<String> nodes = system.nodes().await();
    for (String via : nodes) {
      for (String node : nodes) {
        if (!via.equals(system.nodeName()) && !via.equals(node) && routes.add(List.of(via, node))) {
          ActorRef<Order> broker = system.<Order, String>spawnOn(via, "broker", "").await();
          Flow flow =
              new Flow(
                  node, broker.<ActorRef<Input>>ask(replyTo -> new Order(node, replyTo)).await());
          broker.release();
          flows.add(flow);
        }
      }
    }
  }

  /** Lets {@link #connect} replace the sinks that were on a lost node. */
  void forget(String lost) {
    flows.removeIf(flow -> flow.node.equals(lost));
    routes.removeIf(route -> route.get(1).equals(lost));
  }

  ActorRef<Input> localSink() {
    return flows.stream()
        .filter(flow -> flow.node.equals(system.nodeName()))
        .findFirst()
        .orElseThrow()
        .sink;
  }

  void start() {
    timer = vertx.setPeriodic(PERIOD_MILLIS, id -> flows.forEach(this::send));
  }

  void pause() {
    vertx.cancelTimer(timer);
    // The timer ran on this thread's context, so a tick that had begun ends before this task.
    Promise<Void> drained = Promise.promise();
    vertx.runOnContext(ignored -> drained.complete());
    drained.future().await();
  }

  private void send(Flow flow) {
    ActorRef<Keep> token = system.spawn(Token::new);
    flow.sink.tell(new Item(flow.sent.getAndIncrement(), token));
    token.release();
  }
}
