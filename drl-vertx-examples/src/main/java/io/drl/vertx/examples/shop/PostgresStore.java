package io.drl.vertx.examples.shop;

import io.drl.vertx.StateStore;
import io.drl.vertx.sql.PostgresStateStore;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.json.JsonObject;
import io.vertx.pgclient.PgBuilder;
import io.vertx.sqlclient.Pool;
import io.vertx.sqlclient.Tuple;

/** One row for each document, and the library's own table for the carts. */
record PostgresStore(Pool pool, StateStore states) implements Store {

  static Future<Store> open(Vertx vertx, String uri) {
    Pool pool = PgBuilder.pool().connectingTo(uri).using(vertx).build();
    return pool.query(
            "CREATE TABLE IF NOT EXISTS shop"
                + " (kind text, id text, document jsonb NOT NULL, PRIMARY KEY (kind, id))")
        .execute()
        .compose(made -> PostgresStateStore.create(pool))
        .map(states -> new PostgresStore(pool, states));
  }

  @Override
  public Future<JsonObject> load(String kind, Id id) {
    return pool.preparedQuery("SELECT document FROM shop WHERE kind = $1 AND id = $2")
        .execute(Tuple.of(kind, id.text()))
        .map(rows -> rows.size() == 0 ? new JsonObject() : rows.iterator().next().getJsonObject(0));
  }

  @Override
  public Future<Void> save(String kind, Id id, JsonObject document) {
    return pool.preparedQuery(
            "INSERT INTO shop VALUES ($1, $2, $3)"
                + " ON CONFLICT (kind, id) DO UPDATE SET document = excluded.document")
        .execute(Tuple.of(kind, id.text(), document))
        .mapEmpty();
  }

  /** A cart that has never been saved as a state begins with its document, if it has one. */
  @Override
  public StateStore carts() {
    return new StateStore() {
      @Override
      public Future<Stored> load(String type, String key) {
        return states
            .load(type, key)
            .compose(
                stored ->
                    stored.version() > 0 || !type.equals(Cart.TYPE) || !Id.isValid(key)
                        ? Future.succeededFuture(stored)
                        : PostgresStore.this
                            .load(type, new Id(key))
                            .map(
                                document ->
                                    document.isEmpty()
                                        ? stored
                                        : new Stored(0, document.encode())));
      }

      @Override
      public Future<Void> save(String type, String key, Stored next) {
        return states.save(type, key, next);
      }
    };
  }
}
