package io.drl.vertx.examples.manual;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.drl.vertx.Actor;
import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.StopCause;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Runs the snippets of the page on moving a verticle over. */
@Timeout(30)
class MigratingTest {
  private final Vertx vertx = Vertx.vertx();

  @AfterEach
  void close() {
    vertx.close().await();
  }

  // snippet: migrating-after
  record AddItem(String item, ActorRef<Integer> replyTo) {}

  static class Cart extends Actor<AddItem> {
    private final List<String> items = new ArrayList<>();

    @Override
    protected void receive(AddItem add) {
      items.add(add.item());
      add.replyTo().tell(items.size());
    }
  }

  Future<Integer> shop() {
    ActorRef<AddItem> cart = ActorSystem.of(vertx).spawn(Cart::new);
    return cart.ask(replyTo -> new AddItem("tea", replyTo)); // it stops when nobody has it any more
  }

  // end snippet

  // snippet: migrating-bridge
  static class CartEndpoint extends Actor<Void> {
    @Override
    public Future<?> start() {
      ActorRef<AddItem> cart = spawn(Cart::new);
      return vertx
          .eventBus()
          .<String>consumer(
              "cart",
              request ->
                  cart.<Integer>ask(replyTo -> new AddItem(request.body(), replyTo))
                      .onSuccess(request::reply)
                      .onFailure(cause -> request.fail(500, cause.toString())))
          .completion();
    }

    @Override
    protected void receive(Void nothing) {}
  }

  // end snippet

  @Test
  void theCartAnswersAndIsCollected() {
    assertThat(shop().await()).isEqualTo(1);
    await()
        .atMost(25, SECONDS)
        .until(() -> ActorSystem.of(vertx).statistics().getStops(StopCause.COLLECTED) == 1);
  }

  @Test
  void anEndpointKeepsItsCartUntilItIsUndeployed() {
    String id = vertx.deployVerticle(new CartEndpoint()).await();
    ActorSystem system = ActorSystem.of(vertx);
    assertThat(vertx.eventBus().request("cart", "tea").await().body()).isEqualTo(1);
    system.collectNow().await();
    assertThat(vertx.eventBus().request("cart", "milk").await().body()).isEqualTo(2);
    vertx.undeploy(id).await();
    await().until(() -> system.statistics().getLive() == 0);
  }
}
