package io.drl.vertx.examples.shop;

import io.vertx.core.Future;
import io.vertx.core.VerticleBase;
import io.vertx.core.json.JsonObject;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.IntStream;

/** Simulated customers, who have all left when this verticle has started. */
final class Customers extends VerticleBase {
  private static final long ARRIVAL_MILLIS = 20;
  private static final long AWAY_MILLIS = 2_000;

  private final int port;
  private final int count;
  private final Map<Integer, Integer> checkouts = new TreeMap<>();

  Customers(int port, int count) {
    this.port = port;
    this.count = count;
  }

  /** How many checkouts got each HTTP status. */
  Map<Integer, Integer> checkouts() {
    return checkouts;
  }

  @Override
  public Future<?> start() {
    Client shop = new Client(vertx.createHttpClient(), port);
    return Future.all(
        IntStream.rangeClosed(1, count)
            .mapToObj(n -> vertx.timer(n * ARRIVAL_MILLIS).compose(arrived -> visit(shop)))
            .toList());
  }

  /** Adds tea, stays away long enough for the cart to be collected, adds milk and checks out. */
  private Future<?> visit(Client shop) {
    String customer = UUID.randomUUID().toString();
    return shop.add(customer, "tea", 2)
        .compose(
            added ->
                added.status() == 200
                    ? vertx.timer(AWAY_MILLIS)
                    : Future.failedFuture("Customer " + customer + " got " + added))
        .compose(back -> shop.add(customer, "milk", 1))
        .compose(
            cart ->
                JsonObject.of("tea", 2, "milk", 1).equals(cart.body().getValue("items"))
                    ? shop.checkOut(customer)
                    : Future.failedFuture("Customer " + customer + " came back to " + cart))
        .onSuccess(checkout -> checkouts.merge(checkout.status(), 1, Integer::sum));
  }
}
