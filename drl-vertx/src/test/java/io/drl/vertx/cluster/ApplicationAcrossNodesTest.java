package io.drl.vertx.cluster;

import static io.drl.vertx.cluster.Waits.failureOf;
import static io.drl.vertx.cluster.Waits.get;
import static io.drl.vertx.cluster.Waits.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.ActorVerticle;
import io.drl.vertx.NoReplyException;
import io.drl.vertx.RemoteFailureException;
import io.drl.vertx.Spans;
import io.drl.vertx.StopCause;
import io.drl.vertx.TracedService;
import io.drl.vertx.TracedService.Order;
import io.vertx.core.Future;
import io.vertx.core.Handler;
import io.vertx.core.Vertx;
import io.vertx.core.eventbus.DeliveryContext;
import io.vertx.core.http.HttpServer;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Traces, interceptors and failures between two nodes. */
class ApplicationAcrossNodesTest {
  private static final Spans spans = new Spans();

  @RegisterExtension
  static final SharedCluster cluster = new SharedCluster(60, "a", "b").tracedBy(spans::tracer);

  private ActorSystem a;
  private ActorSystem b;

  static final class Throwing extends ActorVerticle<Order> {
    private final List<Order> kept = new ArrayList<>();

    @Override
    protected void receive(Order order) throws IOException {
      kept.add(order);
      throw new IOException("disk full after " + kept.size());
    }
  }

  static final class Broken extends ActorVerticle<Order> {
    @Override
    public Future<?> start() {
      return Future.failedFuture("no disk");
    }

    @Override
    protected void receive(Order order) {}
  }

  @SuppressWarnings("serial")
  static final class Tagged extends ArrayList<String> {
    String tag = "urgent";
  }

  private static ActorSystem open(String name) {
    return cluster
        .open(name)
        .registerMessageType(Order.class)
        .registerActorType("shop", TracedService.Shop::new)
        .registerActorType("stock", TracedService.Stock::new)
        .registerActorType("throwing", any -> new Throwing())
        .registerActorType("broken", any -> new Broken());
  }

  @BeforeEach
  void openBoth() {
    a = open("a");
    b = open("b");
    until(() -> assertThat(get(a.nodes())).hasSize(2));
    spans.reset();
  }

  @Test
  void aRequestThatCrossesTwiceIsOneTrace() {
    Vertx vertx = cluster.vertx("a");
    HttpServer backend =
        TracedService.serve(cluster.vertx("b"), () -> Future.succeededFuture("in stock"));
    ActorRef<Order> stock = get(a.spawnOn("a", "stock", backend.actualPort()));
    ActorRef<Order> shop = get(a.spawnOn("b", "shop", stock));
    HttpServer front = TracedService.serve(vertx, () -> shop.ask(Order::new));

    List<String> answers =
        get(Future.all(TracedService.get(vertx, front), TracedService.get(vertx, front))).list();

    assertThat(answers).containsOnly("in stock");
    spans.assertTraces(TracedService.TRACE, TracedService.TRACE);
    shop.release();
    stock.release();
    Waits.untilEmpty(a, b);
  }

  @Test
  void anInterceptorNeedLetOnlyTheFramesPass() {
    Handler<DeliveryContext<Object>> onlyFrames =
        delivery -> {
          if (delivery.message().address().startsWith("drl.node.")) {
            delivery.next();
          }
        };
    List<Vertx> both = List.of(cluster.vertx("a"), cluster.vertx("b"));
    both.forEach(
        each ->
            each.eventBus().addInboundInterceptor(onlyFrames).addOutboundInterceptor(onlyFrames));
    try {
      ActorRef<CommandActor.Command> far = Waits.actor(a, "b");
      assertThat(Waits.relay(far, 0)).isEqualTo("b");
      far.release();
      Waits.untilEmpty(a, b);
    } finally {
      both.forEach(
          each ->
              each.eventBus()
                  .removeInboundInterceptor(onlyFrames)
                  .removeOutboundInterceptor(onlyFrames));
    }
  }

  @Test
  void anAskFailsWithTheClassAndMessageOfWhatReceiveThrew() {
    ActorRef<Order> far = get(a.spawnOn("b", "throwing", 0));

    Throwable failure = failureOf(far.ask(Order::new, 0));

    assertThat(failure).isInstanceOf(NoReplyException.class);
    assertThat(failure.getCause()).isInstanceOf(RemoteFailureException.class);
    assertThat(failure.getCause().toString()).contains("java.io.IOException", "disk full after 1");
    far.release();
    Waits.untilEmpty(a, b);
  }

  @Test
  void aFailedStartIsSeenLateFromAnotherNode() {
    ActorRef<Order> far = get(a.spawnOn("b", "broken", 0));
    until(() -> assertThat(b.statistics().getStops(StopCause.FAILED)).isEqualTo(1));

    assertThat(get(far.stopped())).isEqualTo(StopCause.FAILED);
    far.release();
  }

  @Test
  void aCollectionWithFieldsOfItsOwnIsRefused() {
    ActorRef<CommandActor.Command> far = Waits.actor(a, "b");

    assertThatIllegalArgumentException()
        .isThrownBy(() -> far.tell(new CommandActor.Wrapped(new Tagged())))
        .withMessageContaining("Tagged");
  }
}
