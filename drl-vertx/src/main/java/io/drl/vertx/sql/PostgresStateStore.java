package io.drl.vertx.sql;

import io.drl.vertx.StaleStateException;
import io.drl.vertx.StateStore;
import io.drl.vertx.impl.host.Contexts;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.sqlclient.Pool;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.Tuple;

/**
 * Keeps states in the table {@code drl_state}. Saves that are under way together share a statement
 * and its commit, and a conflict fails only its own save. Thread-safe.
 */
public final class PostgresStateStore implements StateStore {

  /**
   * The lock makes nodes that start together take turns, which {@code IF NOT EXISTS} does not.
   * Where the table exists, this needs no right to create one.
   */
  private static final String CREATE =
      """
      DO $$ BEGIN
        IF to_regclass('drl_state') IS NULL THEN
          PERFORM pg_advisory_xact_lock(hashtext('drl_state'));
          CREATE TABLE IF NOT EXISTS drl_state (
            type text NOT NULL, key text NOT NULL, version bigint NOT NULL, state text,
            PRIMARY KEY (type, key));
        END IF;
      END $$""";

  private static final String LOAD =
      "SELECT version, state FROM drl_state WHERE type = $1 AND key = $2";

  private final Pool pool;
  private final Context context;
  private final SaveBatches batches;

  private PostgresStateStore(Pool pool, Context context) {
    this.pool = pool;
    this.context = context;
    batches = new SaveBatches(context.owner(), pool);
  }

  /**
   * Makes the table, unless the pool's search path has it.
   *
   * @param pool of connections to PostgreSQL. Open it in a root, so that it stays open while actors
   *     stop. Vert.x closes any other first.
   * @return the store
   */
  public static Future<StateStore> create(Pool pool) {
    return pool.query(CREATE)
        .execute()
        .map(made -> new PostgresStateStore(pool, Contexts.besideCurrent()));
  }

  @Override
  public Future<Stored> load(String type, String key) {

    return Contexts.callOn(
        context,
        () ->
            pool.preparedQuery(LOAD)
                .execute(Tuple.of(escaped(type), escaped(key)))
                .map(
                    rows ->
                        rows.size() == 0 ? new Stored(0, null) : stored(rows.iterator().next())));
  }

  private static Stored stored(Row row) {
    return new Stored(row.getLong(0), row.getString(1));
  }

  @Override
  public Future<Void> save(String type, String key, Stored next) {
    return Contexts.callOn(
        context,
        () ->
            batches
                .add(new SaveBatches.Save(escaped(type), escaped(key), next, Promise.promise()))
                .compose(
                    saved ->
                        saved
                            ? Future.succeededFuture()
                            : Future.failedFuture(
                                new StaleStateException(type, key, next.version()))));
  }

  /** PostgreSQL's text cannot hold the character 0, nor half a surrogate pair. */
  private static String escaped(String text) {
    if (text.codePoints().anyMatch(point -> Character.getType(point) == Character.SURROGATE)) {
      throw new IllegalArgumentException(
          "A type or key with half a surrogate pair cannot be stored.");
    }
    return text.replace("\\", "\\\\").replace("\0", "\\0");
  }
}
