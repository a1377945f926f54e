package io.drl.vertx.examples.shop;

import io.drl.vertx.ActorRef;
import io.drl.vertx.DurableActor;
import io.drl.vertx.StateStore;
import io.vertx.core.Future;
import io.vertx.core.json.JsonObject;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * One customer's cart, keyed by the customer's id. It answers only once a change is saved, and
 * takes one message at a time, so nothing can be added while a checkout waits for the payment.
 */
final class Cart extends DurableActor<Cart.Command, Cart.State> {

  static final String TYPE = "cart";
  static final int MAX_QUANTITY = 100;

  /** Each is answered with the cart as it is afterwards. */
  sealed interface Command {
    ActorRef<JsonObject> replyTo();
  }

  record Show(ActorRef<JsonObject> replyTo) implements Command {}

  record Add(String product, int quantity, int price, ActorRef<JsonObject> replyTo)
      implements Command {}

  record Checkout(ActorRef<Payments.Charge> payments, ActorRef<JsonObject> replyTo)
      implements Command {}

  /** Amounts are cents. */
  record State(Map<String, Integer> items, long due, long paid) {}

  Cart(StateStore store) {
    super(store, State.class, new State(Map.of(), 0, 0));
  }

  @Override
  protected void receive(Command command) {
    Future<?> work = Future.succeededFuture();
    if (command instanceof Add add) {
      work = add(add);
    } else if (command instanceof Checkout checkout) {
      work = checkOut(checkout.payments());
    }
    finishFirst(
        work.onSuccess(done -> command.replyTo().tell(toJson()))
            .onFailure(command.replyTo()::fail)
            .otherwiseEmpty()); // the asker has heard of it, and a failed save stops this actor
    // anyway
  }

  private Future<?> add(Add add) {
    Map<String, Integer> items = new LinkedHashMap<>(state().items());
    if (items.merge(add.product(), add.quantity(), Integer::sum) > MAX_QUANTITY) {
      return Future.failedFuture(
          new Refusal("A cart takes at most " + MAX_QUANTITY + " of one product."));
    }
    return persist(
        new State(items, state().due() + (long) add.price() * add.quantity(), state().paid()));
  }

  private Future<?> checkOut(ActorRef<Payments.Charge> payments) {
    if (state().items().isEmpty()) {
      return Future.failedFuture(new Refusal("The cart is empty."));
    }
    return payments
        .<Long>ask(replyTo -> new Payments.Charge(state().due(), replyTo))
        .compose(
            charged ->
                persist(new State(Map.of(), state().due() - charged, state().paid() + charged)));
  }

  private JsonObject toJson() {
    return JsonObject.of(
        "items",
        new JsonObject(new LinkedHashMap<>(state().items())),
        "due",
        state().due(),
        "paid",
        state().paid());
  }
}
