package io.drl.vertx.examples.shop;

import static io.vertx.core.http.HttpMethod.POST;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.drl.vertx.ActorSystem;
import io.drl.vertx.DrlOptions;
import io.drl.vertx.NoReplyException;
import io.drl.vertx.StateStore;
import io.drl.vertx.StopCause;
import io.drl.vertx.examples.shop.Client.Answer;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.json.JsonObject;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(60)
class ShopTest {
  @TempDir Path folder;
  private final String ann = UUID.randomUUID().toString();
  private final List<Throwable> failures = new CopyOnWriteArrayList<>();
  private Vertx vertx;
  private ActorSystem system;
  private Client shop;

  @BeforeEach
  void open() {
    vertx = Vertx.vertx().exceptionHandler(failures::add);
    system = ActorSystem.create(vertx, new DrlOptions().setKeyLinger(1));
    shop = deploy(TestStore.location(folder), ShopVerticle.CATALOGUE);
  }

  @AfterEach
  void close() {
    vertx.close().await();
  }

  @Test
  void fillsACartAndChecksItOut() {
    assertThat(shop.show(ann).await()).isEqualTo(cart(JsonObject.of(), 0, 0));
    shop.add(ann, "tea", 1).await();
    shop.add(ann, "milk", 2).await();
    assertThat(shop.add(ann, "tea", 1).await())
        .isEqualTo(cart(JsonObject.of("tea", 2, "milk", 2), 1_000, 0));
    assertThat(shop.checkOut(ann).await()).isEqualTo(cart(JsonObject.of(), 0, 1_000));
    assertThat(failures).isEmpty();
  }

  @Test
  void aCartComesBackAfterItWasCollectedAndAfterTheShopClosed() {
    shop.add(ann, "tea", 1).await();
    awaitNoneLive(Cart.class);
    assertThat(shop.add(ann, "tea", 1).await()).isEqualTo(cart(JsonObject.of("tea", 2), 780, 0));
    close();
    open();
    assertThat(shop.show(ann).await()).isEqualTo(cart(JsonObject.of("tea", 2), 780, 0));
    assertThat(failures).isEmpty();
  }

  /** The document and the way in which it is saved are those of release 0.2.0. */
  @Test
  void aCartOfTheReleasedShopOpens() {
    JsonObject released =
        new JsonObject(
            "{\"items\":{\"tea\":2,\"version\":1,\"state\":1},\"due\":780,\"paid\":110}");
    Store.open(vertx, TestStore.location(folder))
        .await()
        .save(Cart.TYPE, new Id(ann), released)
        .await();

    assertThat(shop.show(ann).await().body()).isEqualTo(released);
    shop.checkOut(ann).await();
    awaitNoneLive(Cart.class);

    assertThat(shop.show(ann).await()).isEqualTo(cart(JsonObject.of(), 0, 890));
  }

  @Test
  void anUpdateIsInTheStoreWhenItIsAnswered() {
    StateStore carts = Store.open(vertx, TestStore.location(folder)).await().carts();

    Answer answer = shop.add(ann, "tea", 1).await();

    assertThat(new JsonObject(carts.load(Cart.TYPE, ann).await().json())).isEqualTo(answer.body());
  }

  @Test
  void checkoutsAtTheSameTimeChargeOnce() {
    shop.add(ann, "tea", 1).await();
    List<Future<Answer>> answers = IntStream.range(0, 5).mapToObj(n -> shop.checkOut(ann)).toList();
    assertThat(answers.stream().map(answer -> answer.await().status()))
        .containsExactlyInAnyOrder(200, 409, 409, 409, 409);
    assertThat(shop.show(ann).await()).isEqualTo(cart(JsonObject.of(), 0, 390));
  }

  @Test
  void aRefusalChangesNothingAndRestartsNothing() {
    assertError(shop.checkOut(ann), 409, "The cart is empty.");
    Answer full = shop.add(ann, "truffles", 100).await();
    assertError(shop.add(ann, "truffles", 1), 409, "at most 100");
    assertError(shop.checkOut(ann), 409, "The card was declined.");
    assertThat(shop.show(ann).await()).isEqualTo(full);
    assertThat(system.statistics().getRestarts()).isZero();
    assertThat(failures).isEmpty();
  }

  @Test
  void badRequestsAreExplainedAndSpawnNoCart() {
    for (String customer : List.of("..%2F..%2Fout", "a%5Cb", "a%00", "Ann", "a".repeat(65))) {
      assertError(shop.add(customer, "tea", 1), 400, "customer id");
    }
    String items = "/carts/ann/items";
    for (String body : List.of("", "{", "[]", "null", "7")) {
      assertError(shop.send(POST, items, body), 400, "JSON object");
    }
    for (String quantity : List.of("0", "-1", "101", "1.5", "\"1\"", "null", "4294967297")) {
      String body = "{\"product\":\"tea\",\"quantity\":" + quantity + "}";
      assertError(shop.send(POST, items, body), 400, "'quantity'");
    }
    assertError(shop.send(POST, items, "{\"quantity\":1}"), 400, "'product'");
    assertError(shop.add(ann, "../cart/ann", 1), 400, "'product'");
    assertError(shop.add(ann, "caviar", 1), 404, "no product 'caviar'");
    assertError(shop.show("%zz"), 400, "Bad Request");
    assertError(shop.show("ann/nothing"), 404, "Not Found");
    assertError(shop.send(HttpMethod.PUT, items, ""), 405, "Method Not Allowed");
    assertError(shop.send(POST, items, " ".repeat(2_000)), 413, "Too Large");
    assertThat(system.statistics().getSpawned()).as("root, payments and importer").isEqualTo(3);
    assertThatIllegalArgumentException().isThrownBy(() -> new Id("../out"));
  }

  @Test
  void paymentsAreRestartedTenTimesAndThenReplaced() {
    for (int session = 0; session < 11; session++) {
      for (int charge = 0; charge < Payments.CHARGES_PER_SESSION; charge++) {
        shop.add(ann, "salt", 1).await();
        assertThat(shop.checkOut(ann).await().status()).isEqualTo(200);
      }
      Answer before = shop.add(ann, "salt", 1).await();
      assertError(shop.checkOut(ann), 503, "failed");
      assertThat(shop.show(ann).await()).isEqualTo(before);
    }
    await().until(() -> system.statistics().getStops(StopCause.FAILED) == 1);
    await().until(() -> live(Payments.class) == 1);
    long paid = 11 * (Payments.CHARGES_PER_SESSION + 1) * 60L;
    assertThat(shop.checkOut(ann).await()).isEqualTo(cart(JsonObject.of(), 0, paid));
    assertThat(system.statistics().getRestarts()).isEqualTo(10);
    assertThat(failures).hasSize(11);
  }

  @Test
  void aCartThatCannotLoadIsNotOverwritten() throws Exception {
    Path file = Files.createDirectories(folder.resolve(Cart.TYPE)).resolve("ann.json");
    Files.writeString(file, "{broken");
    Client onFiles = deploy(folder.toString(), ShopVerticle.CATALOGUE);
    assertError(onFiles.add("ann", "tea", 1), 503, "failed");
    awaitNoneLive(Cart.class);
    assertThat(file).hasContent("{broken");

    Files.delete(file);
    assertThat(onFiles.add("ann", "tea", 1).await().status()).isEqualTo(200);
  }

  @Test
  void importsMoreLinesThanTheStreamQueues() throws Exception {
    Path file = folder.resolve("big.csv");
    Files.writeString(file, "first,1\r\n" + "\n".repeat(20_000) + "last,2");
    Client big = deploy(TestStore.location(folder), file.toString());
    big.add(ann, "first", 1).await();
    assertThat(big.add(ann, "last", 1).await())
        .isEqualTo(cart(JsonObject.of("first", 1, "last", 1), 3, 0));
    awaitNoneLive(Importer.class);
  }

  @ParameterizedTest
  @ValueSource(strings = {"tea,390\nmilk,free\nsalt,60\n", "tea,390\n../milk,110\n"})
  void aBadLineOfTheCatalogueFailsTheStart(String text) throws Exception {
    String file = Files.writeString(folder.resolve("bad.csv"), text).toString();
    assertThatThrownBy(() -> deploy(TestStore.location(folder), file))
        .isInstanceOf(NoReplyException.class);
    assertThat(failures).singleElement().asString().contains("Line 2 of the catalogue");
  }

  @Test
  void theSimulationEndsWithNoCartLeft() throws Exception {
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    Shop.simulate(vertx, shop.port(), 25, new PrintStream(printed, true, UTF_8));
    assertThat(printed.toString(UTF_8)).contains("live carts", "{200=24, 503=1}");
    assertThat(live(Cart.class)).isZero();
  }

  private Client deploy(String store, String catalogue) {
    ShopVerticle verticle = new ShopVerticle(store, catalogue);
    vertx.deployVerticle(verticle).await();
    HttpClient http = vertx.createHttpClient();
    return new Client(http, verticle.port());
  }

  private long live(Class<?> type) {
    return system.statistics().getLiveByType().getOrDefault(type.getName(), 0L);
  }

  private void awaitNoneLive(Class<?> type) {
    await().atMost(20, SECONDS).until(() -> system.collectNow().map(v -> live(type)).await() == 0);
  }

  private static Answer cart(JsonObject items, long due, long paid) {
    return new Answer(200, JsonObject.of("items", items, "due", due, "paid", paid));
  }

  private static void assertError(Future<Answer> request, int status, String error) {
    Answer answer = request.await();
    assertThat(answer.status()).as("%s", answer).isEqualTo(status);
    assertThat(answer.body().getString("error")).contains(error);
  }
}
