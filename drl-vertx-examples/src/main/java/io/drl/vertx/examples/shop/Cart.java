package io.drl.vertx.examples.shop;

import io.drl.vertx.Actor;
import io.drl.vertx.ActorRef;
import io.vertx.core.Future;
import io.vertx.core.json.JsonObject;

/**
 * One customer's cart, keyed by the customer's id. It is the only writer of its document, and takes
 * one message at a time, so nothing can be added while a checkout waits for the payment.
 */
final class Cart extends Actor<Cart.Command> {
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

  private final Store store;
  private final Id customer;
  private JsonObject items = new JsonObject();
  private long due;
  private long paid;

  Cart(Store store, Id customer) {
    this.store = store;
    this.customer = customer;
  }

  @Override
  public Future<?> start() {
    // Not onSuccess: that returns the same future, which is complete before its callback has run.
    return store
        .load(TYPE, customer)
        .map(
            saved -> {
              items = saved.getJsonObject("items", items);
              due = saved.getLong("due", 0L);
              paid = saved.getLong("paid", 0L);
              return saved;
            });
  }

  @Override
  public Future<?> stop() {
    return store.save(TYPE, customer, toJson());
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
            .otherwiseEmpty()); // the asker has heard of it, and this actor is sound
  }

  private Future<?> add(Add add) {
    int quantity = items.getInteger(add.product(), 0) + add.quantity();
    if (quantity > MAX_QUANTITY) {
      return Future.failedFuture(
          new Refusal("A cart takes at most " + MAX_QUANTITY + " of one product."));
    }
    items.put(add.product(), quantity);
    due += (long) add.price() * add.quantity();
    return Future.succeededFuture();
  }

  private Future<?> checkOut(ActorRef<Payments.Charge> payments) {
    if (items.isEmpty()) {
      return Future.failedFuture(new Refusal("The cart is empty."));
    }
    return payments
        .<Long>ask(replyTo -> new Payments.Charge(due, replyTo))
        .map(
            charged -> {
              items.clear();
              due -= charged;
              paid += charged;
              return charged;
            });
  }

  private JsonObject toJson() {
    return JsonObject.of("items", items.copy(), "due", due, "paid", paid);
  }
}
