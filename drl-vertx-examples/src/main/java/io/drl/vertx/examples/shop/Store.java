package io.drl.vertx.examples.shop;

import io.drl.vertx.StateStore;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.json.JsonObject;
import java.nio.file.Path;

/**
 * The shop's data: JSON documents by kind and id, and the states of the carts. All nodes of a
 * cluster must use the same store. Thread-safe.
 */
interface Store {

  /** Opens PostgreSQL if the location is a connection URI, and otherwise a folder. */
  static Future<Store> open(Vertx vertx, String location) {
    return location.contains("://")
        ? PostgresStore.open(vertx, location)
        : Future.succeededFuture(new FileStore(vertx, Path.of(location)));
  }

  /** Gives the document, or an empty one if there is none. */
  Future<JsonObject> load(String kind, Id id);

  /** Replaces the document, wholly or not at all. */
  Future<Void> save(String kind, Id id, JsonObject document);

  /** It also has the carts that earlier versions of the shop saved as documents. */
  StateStore carts();
}
