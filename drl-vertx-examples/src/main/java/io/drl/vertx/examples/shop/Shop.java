package io.drl.vertx.examples.shop;

import io.drl.vertx.ActorSystem;
import io.drl.vertx.DrlOptions;
import io.drl.vertx.StopCause;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;

/** Runs the shop with simulated customers, and prints how their carts come and go. */
public final class Shop {
  private static final int CUSTOMERS = 400;
  private static final long KEY_LINGER_MILLIS = 500;

  private Shop() {}

  /** Takes the store's folder or URI. With {@code --serve}, it serves until interrupted instead. */
  public static void main(String[] args) {
    List<String> words = new ArrayList<>(List.of(args));
    boolean serve = words.remove("--serve");
    if (words.size() > 1 || words.stream().anyMatch(word -> word.startsWith("-"))) {
      System.err.println("Usage: Shop [--serve] [FOLDER | postgresql://USER@HOST:PORT/DATABASE]");
      System.exit(2);
    }
    Vertx vertx = Vertx.vertx();
    vertx.exceptionHandler(failure -> System.err.println("An actor failed: " + failure));
    // On every way out, Ctrl-C included, the requests under way get their answers.
    Runtime.getRuntime().addShutdownHook(new Thread(() -> vertx.close().await()));
    ActorSystem.create(vertx, new DrlOptions().setKeyLinger(KEY_LINGER_MILLIS));
    ShopVerticle shop =
        new ShopVerticle(words.isEmpty() ? "target/shop" : words.get(0), ShopVerticle.CATALOGUE);
    try {
      vertx.deployVerticle(shop).await();
      System.out.printf("The shop is at http://%s:%d/carts/%n", ShopVerticle.HOST, shop.port());
      if (!serve) {
        simulate(vertx, shop.port(), CUSTOMERS, System.out);
        System.exit(0);
      }
    } catch (Exception e) {
      System.err.println("The shop failed: " + e);
      System.exit(1);
    }
  }

  /** Returns when every customer has left and every cart has been collected. */
  static void simulate(Vertx vertx, int port, int count, PrintStream out) throws TimeoutException {
    ActorSystem system = ActorSystem.of(vertx);
    AtomicLong collected = new AtomicLong();
    system
        .stops()
        .handler(
            stop -> {
              if (stop.type().equals(Cart.class.getName()) && stop.cause() == StopCause.COLLECTED) {
                collected.incrementAndGet();
              }
            });
    out.printf("%d customers fill a cart, go away, come back and check out.%n%n", count);
    out.printf("%8s %11s %10s %17s%n", "seconds", "live carts", "collected", "payment restarts");

    Customers customers = new Customers(port, count);
    Future<?> left = vertx.deployVerticle(customers);
    Promise<Void> over = Promise.promise();
    long start = System.nanoTime();
    vertx.setPeriodic(
        1_000,
        timer -> {
          long live = system.statistics().getLiveByType().getOrDefault(Cart.class.getName(), 0L);
          out.printf(
              "%8.0f %11d %10d %17d%n",
              (System.nanoTime() - start) / 1e9,
              live,
              collected.get(),
              system.statistics().getRestarts());
          if (left.isComplete() && live == 0) {
            vertx.cancelTimer(timer);
            over.complete();
          }
        });
    Future.all(left, over.future()).await(2, TimeUnit.MINUTES);
    out.printf(
        "%nEvery customer found their cart again. Checkouts by HTTP status: %s%n",
        customers.checkouts());
  }
}
