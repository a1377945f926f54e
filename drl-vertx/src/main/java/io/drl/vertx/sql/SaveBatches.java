package io.drl.vertx.sql;

import io.drl.vertx.StateStore;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.sqlclient.DatabaseException;
import io.vertx.sqlclient.Pool;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.RowSet;
import io.vertx.sqlclient.Tuple;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/**
 * Writes saves in batches. A save that finds a statement free goes at once, so batches grow only
 * with the load. Owned by the store's context.
 */
final class SaveBatches {

  /** While one batch waits for its commit, the others go on. */
  private static final int MOST_AT_ONCE = 3;

  /** A statement that takes longer, as on a locked row or a dead connection, gives up its place. */
  private static final long SLOW_MILLIS = 1_000;

  private static final int MOST_SAVES = 1_000;
  private static final int MOST_CHARACTERS = 4 << 20;

  private static final String UPDATE_ONE =
      "UPDATE drl_state SET version = $3, state = $4 WHERE type = $1 AND key = $2 AND version = $3::bigint - 1";
  private static final String INSERT_ONE =
      "INSERT INTO drl_state VALUES ($1, $2, $3, $4) ON CONFLICT DO NOTHING";

  /**
   * Each row is found by the index, and one that is locked is passed over. So a batch neither waits
   * for another writer's update, nor depends on the planner's guess of the table's size.
   */
  private static final String SAVE_MANY =
      """
      WITH wanted AS (
        SELECT * FROM unnest($1::text[], $2::text[], $3::bigint[], $4::text[])
          WITH ORDINALITY AS w (type, key, version, state, place)),
      free AS (
        SELECT w.* FROM wanted w WHERE (w.version = 1 AND NOT EXISTS (
          SELECT FROM drl_state s WHERE s.type = w.type AND s.key = w.key)) OR EXISTS (
          SELECT FROM drl_state s WHERE s.type = w.type AND s.key = w.key AND s.version = w.version - 1
          FOR NO KEY UPDATE SKIP LOCKED)),
      saved AS (
        INSERT INTO drl_state SELECT type, key, version, state FROM free ORDER BY type, key
        ON CONFLICT (type, key) DO UPDATE SET version = excluded.version, state = excluded.state
          WHERE drl_state.version = excluded.version - 1
        RETURNING type, key)
      SELECT place FROM wanted JOIN saved USING (type, key)""";

  /** The result is false if the store has another version. */
  record Save(String type, String key, StateStore.Stored next, Promise<Boolean> result) {}

  private final Pool pool;
  private final ArrayDeque<Save> waiting = new ArrayDeque<>();
  private final Vertx vertx;

  /** When each of the statements that hold a place began. */
  private final IdentityHashMap<List<Save>, Long> running = new IdentityHashMap<>();

  private boolean looksAgain;

  SaveBatches(Vertx vertx, Pool pool) {
    this.vertx = vertx;
    this.pool = pool;
  }

  Future<Boolean> add(Save save) {
    waiting.add(save);
    writeMore();
    return save.result.future();
  }

  private void writeMore() {
    while (running.size() < MOST_AT_ONCE && !waiting.isEmpty()) {
      List<Save> batch = nextBatch();
      running.put(batch, System.nanoTime());
      (batch.size() == 1 ? writeAlone(batch.get(0)) : writeTogether(batch))
          .onComplete(
              ended -> {
                running.remove(batch);
                writeMore();
              });
    }
    if (!waiting.isEmpty() && !looksAgain) {
      looksAgain = true;
      vertx.setTimer(SLOW_MILLIS / 4, due -> passSlowStatements());
    }
  }

  private void passSlowStatements() {
    looksAgain = false;
    long now = System.nanoTime();
    running.values().removeIf(began -> now - began >= SLOW_MILLIS * 1_000_000);
    writeMore();
  }

  /** A statement can change a row only once. */
  private List<Save> nextBatch() {
    List<Save> batch = new ArrayList<>();
    Set<List<String>> keys = new HashSet<>();
    long characters = 0;
    while (!waiting.isEmpty()
        && batch.size() < MOST_SAVES
        && characters < MOST_CHARACTERS
        && keys.add(List.of(waiting.element().type, waiting.element().key))) {
      Save save = waiting.remove();
      characters += Objects.requireNonNullElse(save.next.json(), "").length();
      batch.add(save);
    }
    return batch;
  }

  private Future<?> writeAlone(Save save) {
    return execute(
            save.next.version() == 1 ? INSERT_ONE : UPDATE_ONE,
            Tuple.of(save.type, save.key, save.next.version(), save.next.json()))
        .map(rows -> rows.rowCount() == 1)
        .onComplete(save.result);
  }

  /**
   * A save that is not among the written is stale or locked, and a statement of its own says which.
   */
  private Future<?> writeTogether(List<Save> batch) {
    Tuple columns =
        Tuple.of(
            batch.stream().map(Save::type).toArray(String[]::new),
            batch.stream().map(Save::key).toArray(String[]::new),
            batch.stream().map(save -> save.next.version()).toArray(Long[]::new),
            batch.stream().map(save -> save.next.json()).toArray(String[]::new));
    return execute(SAVE_MANY, columns)
        .onComplete(
            (rows, failure) -> {
              if (failure != null && !isRolledBack(failure)) {
                batch.forEach(save -> save.result.fail(failure));
                return;
              }
              BitSet written = new BitSet();
              if (failure == null) {
                rows.forEach(row -> written.set(row.getInteger(0) - 1));
              }
              for (int i = 0; i < batch.size(); i++) {
                if (written.get(i)) {
                  batch.get(i).result.complete(true);
                } else {
                  writeAlone(batch.get(i));
                }
              }
            });
  }

  /** Whether the server has refused the statement for one of its rows, or for a deadlock. */
  private static boolean isRolledBack(Throwable failure) {
    return failure instanceof DatabaseException refused
        && refused.getSqlState() != null
        && refused.getSqlState().matches("(21|22|23|54|P0)...|40001|40P01");
  }

  private Future<RowSet<Row>> execute(String sql, Tuple parameters) {
    return Future.succeededFuture().compose(begun -> pool.preparedQuery(sql).execute(parameters));
  }
}
