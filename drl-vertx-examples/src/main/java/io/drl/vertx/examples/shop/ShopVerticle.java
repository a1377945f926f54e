package io.drl.vertx.examples.shop;

import io.drl.vertx.Actor;
import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.KeyOptions;
import io.drl.vertx.SpawnOptions;
import io.drl.vertx.StopCause;
import io.vertx.core.Future;
import io.vertx.core.http.HttpServer;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The root actor of one node. It opens the store, since what a root opened closes only after the
 * carts have stopped. Its one message is the notice that the payment actor has stopped.
 */
final class ShopVerticle extends Actor<StopCause> {
  static final String HOST = "127.0.0.1";
  static final String CATALOGUE = "shop/catalogue.csv";

  private final String storeLocation;
  private final String catalogue;
  private @Nullable ActorRef<Payments.Charge> payments;
  private volatile @Nullable HttpServer server;

  ShopVerticle(String storeLocation, String catalogue) {
    this.storeLocation = storeLocation;
    this.catalogue = catalogue;
  }

  /** The free loopback port that the shop took; known once it is deployed. */
  int port() {
    return Objects.requireNonNull(server).actualPort();
  }

  @Override
  public Future<?> start() {
    spawnPayments();
    return Store.open(vertx, storeLocation)
        .compose(store -> Importer.importFile(vertx, catalogue, store).map(store))
        .compose(this::serve)
        .map(listening -> server = listening);
  }

  private Future<HttpServer> serve(Store store) {
    ActorSystem system =
        ActorSystem.of(vertx)
            .registerMessageType(Cart.Command.class)
            .registerMessageType(Payments.Charge.class)
            .registerKeyedType(
                Cart.TYPE,
                new KeyOptions().setSpawnOptions(new SpawnOptions().setMailboxCapacity(100)),
                customer -> new Cart(store.carts()));
    Api api = new Api(system, store, () -> Objects.requireNonNull(payments));
    return vertx.createHttpServer().requestHandler(api.router(vertx)).listen(0, HOST);
  }

  private void spawnPayments() {
    payments = spawn(Payments.options(), Payments::new);
    watch(payments, cause -> cause);
  }

  @Override
  protected void receive(StopCause ofPayments) {
    if (ofPayments == StopCause.FAILED) { // it has used up its restarts
      spawnPayments();
    }
  }

  @Override
  public Future<?> stop() {
    return Objects.requireNonNull(server).shutdown(5, TimeUnit.SECONDS);
  }
}
