package io.drl.vertx.examples.shop;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.drl.vertx.ActorRef;
import io.drl.vertx.StopCause;
import io.drl.vertx.examples.shop.Client.Answer;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.PoolOptions;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
@Tag("slow")
class ShopClusterTest {
  private static final int CLIENTS = 16;
  private static final List<String> PRODUCTS =
      List.of("apples", "bread", "butter", "cheese", "coffee", "eggs", "flour", "honey");

  private record Item(String customer, String product) {}

  @TempDir Path folder;
  private final Vertx outside = Vertx.vertx();
  private final HttpClient http = outside.createHttpClient(new PoolOptions().setHttp1MaxSize(16));
  private final List<String> customers =
      Stream.generate(() -> UUID.randomUUID().toString()).limit(300).toList();
  private final List<ShopNode> started = new ArrayList<>();
  private final List<Throwable> failures = new CopyOnWriteArrayList<>();
  private final Map<Item, Integer> acknowledged = new ConcurrentHashMap<>();
  private final Map<Item, Integer> inDoubt = new ConcurrentHashMap<>();
  private volatile List<ShopNode> serving;
  private volatile boolean loading = true;
  private int firstPort;
  private ShopNode first;
  private ShopNode second;

  @BeforeEach
  void startTwoNodes() throws IOException {
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      firstPort = free.getLocalPort();
    }
    first = start(firstPort);
    second = start(0);
    serving = List.of(first, second);
  }

  @AfterEach
  void close() {
    loading = false;
    started.forEach(node -> node.vertx().close().await());
    outside.close().await();
  }

  @Test
  void noAcknowledgedUpdateIsLostOrAppliedTwice() throws Exception {
    Future<?> load = Future.all(Stream.generate(this::client).limit(CLIENTS).toList());
    awaitRevivals();
    assertThat(inDoubt).as("requests that failed with both nodes up").isEmpty();

    // As a load balancer would, send it nothing new. Its carts still get requests from the other.
    serving = List.of(first);
    second.vertx().close().await();
    serving = List.of(first, start(0));
    int failedInRestart = sum(inDoubt);
    awaitRevivals();
    loading = false;
    load.await(40, SECONDS);
    serving.forEach(node -> node.vertx().close().await());

    System.out.printf("%d updates acknowledged, %d in doubt%n", sum(acknowledged), sum(inDoubt));
    Store store = Store.open(outside, TestStore.location(folder)).await();
    for (String customer : customers) {
      JsonObject saved =
          new JsonObject(
              Objects.requireNonNullElse(
                  store.carts().load(Cart.TYPE, customer).await().json(), "{}"));
      for (String product : PRODUCTS) {
        Item item = new Item(customer, product);
        int least = acknowledged.getOrDefault(item, 0);
        assertThat(saved.getJsonObject("items", JsonObject.of()).getInteger(product, 0))
            .as("%s", item)
            .isBetween(least, least + inDoubt.getOrDefault(item, 0));
      }
    }
    assertThat(sum(inDoubt)).as("requests that failed").isEqualTo(failedInRestart);
    assertThat(failedInRestart).isLessThan(sum(acknowledged) / 10);
    assertThat(failures).isEmpty();
  }

  @Test
  void paymentsAndRefusalsCrossNodes() {
    Client here = new Client(http, first.httpPort());
    Client there = new Client(http, second.httpPort());
    ActorRef<Cart.Command> cart = first.system().keyRef(Cart.TYPE, customers.get(0));

    assertThat(there.checkOut(customers.get(0)).await()).isEqualTo(refusal("The cart is empty."));
    assertThat(here.checkOut(customers.get(0)).await()).isEqualTo(refusal("The cart is empty."));
    here.add(customers.get(0), "tea", 1).await();
    assertThat(there.checkOut(customers.get(0)).await().status()).isEqualTo(200);
    there.add(customers.get(0), "truffles", 3).await();
    assertThat(there.checkOut(customers.get(0)).await())
        .isEqualTo(refusal("The card was declined."));
    assertThat(cart.ask(Cart.Show::new).await().getLong("paid")).isEqualTo(390);
  }

  private ShopNode start(int port) {
    ShopNode node = ShopNode.start(port, firstPort, TestStore.location(folder), failures::add);
    started.add(node);
    return node;
  }

  /** Adds one item after another, each to any cart through any node, and repeats none. */
  private Future<Void> client() {
    Promise<Void> done = Promise.promise();
    addNext(done);
    return done.future();
  }

  private void addNext(Promise<Void> done) {
    if (!loading) {
      done.complete();
      return;
    }
    Item item = new Item(any(customers), any(PRODUCTS));
    new Client(http, any(serving).httpPort())
        .add(item.customer(), item.product(), 1)
        .onComplete(
            (answer, failure) -> {
              if (failure != null || answer.status() != 409) { // 409: it has enough of those
                boolean ok = failure == null && answer.status() == 200;
                (ok ? acknowledged : inDoubt).merge(item, 1, Integer::sum);
              }
              addNext(done);
            });
  }

  /** Waits until each node has collected more carts than there are customers. */
  private void awaitRevivals() {
    List<Long> before = serving.stream().map(ShopClusterTest::collected).toList();
    await()
        .atMost(40, SECONDS)
        .until(
            () ->
                collected(serving.get(0)) - before.get(0) > customers.size()
                    && collected(serving.get(1)) - before.get(1) > customers.size());
  }

  private static long collected(ShopNode node) {
    return node.system().statistics().getStops(StopCause.COLLECTED);
  }

  private static Answer refusal(String reason) {
    return new Answer(409, JsonObject.of("error", reason));
  }

  private static int sum(Map<Item, Integer> counts) {
    return counts.values().stream().mapToInt(Integer::intValue).sum();
  }

  private static <T> T any(List<T> list) {
    return list.get(ThreadLocalRandom.current().nextInt(list.size()));
  }
}
