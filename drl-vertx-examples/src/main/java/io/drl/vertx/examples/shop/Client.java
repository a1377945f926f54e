package io.drl.vertx.examples.shop;

import io.vertx.core.Future;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.json.JsonObject;

/** Calls the API of the shop on one port. */
record Client(HttpClient http, int port) {

  record Answer(int status, JsonObject body) {}

  Future<Answer> show(String customer) {
    return send(HttpMethod.GET, "/carts/" + customer, "");
  }

  Future<Answer> add(String customer, String product, int quantity) {
    JsonObject item = JsonObject.of("product", product, "quantity", quantity);
    return send(HttpMethod.POST, "/carts/" + customer + "/items", item.encode());
  }

  Future<Answer> checkOut(String customer) {
    return send(HttpMethod.POST, "/carts/" + customer + "/checkout", "");
  }

  Future<Answer> send(HttpMethod method, String path, String body) {
    return http.request(method, port, ShopVerticle.HOST, path)
        .compose(
            request ->
                request
                    .send(body)
                    .compose(
                        response ->
                            response
                                .body()
                                .map(
                                    text ->
                                        new Answer(response.statusCode(), text.toJsonObject()))));
  }
}
