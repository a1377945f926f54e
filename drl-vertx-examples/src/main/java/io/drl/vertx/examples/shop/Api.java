package io.drl.vertx.examples.shop;

import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.json.DecodeException;
import io.vertx.core.json.JsonObject;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import io.vertx.ext.web.handler.BodyHandler;
import io.vertx.ext.web.handler.HttpException;
import java.lang.System.Logger.Level;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/** The HTTP routes. Their handlers run in the root actor, and so use its references. */
record Api(ActorSystem system, Store store, Supplier<ActorRef<Payments.Charge>> payments) {
  private static final System.Logger LOG = System.getLogger(Api.class.getName());

  Router router(Vertx vertx) {
    Router router = Router.router(vertx);
    router.route().handler(BodyHandler.create(false).setBodyLimit(1_024));
    router.get("/carts/:customer").respond(request -> askCart(request, Cart.Show::new));
    router.post("/carts/:customer/items").respond(this::add);
    router
        .post("/carts/:customer/checkout")
        .respond(
            request -> askCart(request, replyTo -> new Cart.Checkout(payments.get(), replyTo)));
    router.route().failureHandler(Api::explain);
    for (int status : List.of(400, 404, 405)) { // found before any route is chosen
      router.errorHandler(status, request -> answer(request, status));
    }
    return router;
  }

  private Future<JsonObject> askCart(
      RoutingContext request, Function<ActorRef<JsonObject>, Cart.Command> command) {
    String customer = request.pathParam("customer");
    if (!Id.isValid(customer)) {
      throw new HttpException(400, "A customer id must be " + Id.RULE + ".");
    }
    return system.<Cart.Command>keyRef(Cart.TYPE, customer).ask(command);
  }

  private Future<JsonObject> add(RoutingContext request) {
    JsonObject body = body(request);
    if (!(body.getValue("product") instanceof String product) || !Id.isValid(product)) {
      throw new HttpException(400, "'product' must be " + Id.RULE + ".");
    }
    if (!(body.getValue("quantity") instanceof Integer quantity)
        || quantity < 1
        || quantity > Cart.MAX_QUANTITY) {
      throw new HttpException(
          400, "'quantity' must be a whole number from 1 to " + Cart.MAX_QUANTITY + ".");
    }
    return store
        .load(Importer.PRODUCT, new Id(product))
        .compose(
            found -> {
              if (found.isEmpty()) {
                throw new HttpException(404, "There is no product '" + product + "'.");
              }
              int price = found.getInteger("price");
              return askCart(request, replyTo -> new Cart.Add(product, quantity, price, replyTo));
            });
  }

  private static JsonObject body(RoutingContext request) {
    try {
      return new JsonObject(request.body().isEmpty() ? "" : request.body().asString());
    } catch (DecodeException e) {
      throw new HttpException(400, "The body must be a JSON object.", e);
    }
  }

  private static void explain(RoutingContext request) {
    Throwable failure = request.failure();
    Optional<String> refusal = Optional.ofNullable(failure).flatMap(Refusal::reason);
    if (refusal.isPresent()) {
      answer(request, 409, refusal.get());
    } else if (failure instanceof HttpException bad && bad.getPayload() != null) {
      answer(request, bad.getStatusCode(), bad.getPayload());
    } else if (request.statusCode() < 500) {
      answer(request, request.statusCode());
    } else {
      LOG.log(Level.DEBUG, "A request failed", failure);
      answer(request, 503, "The request failed. Look at the cart before you repeat it.");
    }
  }

  private static void answer(RoutingContext request, int status) {
    answer(request, status, request.response().setStatusCode(status).getStatusMessage());
  }

  private static void answer(RoutingContext request, int status, String error) {
    request.response().setStatusCode(status);
    request.json(JsonObject.of("error", error));
  }
}
