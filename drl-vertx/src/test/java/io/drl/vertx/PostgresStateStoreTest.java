package io.drl.vertx;

import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.sql.PostgresStateStore;
import io.drl.vertx.testing.StateStoreContract;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.pgclient.PgBuilder;
import io.vertx.pgclient.PgConnectOptions;
import io.vertx.sqlclient.DatabaseException;
import io.vertx.sqlclient.Pool;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.SqlConnection;
import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;

/** Run by .ci/postgres. */
@EnabledIfEnvironmentVariable(named = "TEST_DATABASE", matches = ".+")
class PostgresStateStoreTest extends StateStoreContract {

  private final Vertx vertx = Vertx.vertx();
  private final String schema = "s" + UUID.randomUUID().toString().replace("-", "");
  private final Pool admin = pool();

  private Pool pool() {
    PgConnectOptions options =
        PgConnectOptions.fromUri(System.getenv("TEST_DATABASE")).addProperty("search_path", schema);
    return PgBuilder.pool().connectingTo(options).using(vertx).build();
  }

  @BeforeEach
  void makeSchema() {
    OneInstance.await(admin.query("CREATE SCHEMA " + schema).execute());
  }

  @AfterEach
  void close() {
    OneInstance.await(vertx.close());
  }

  @Override
  protected StateStore store() {
    return OneInstance.await(PostgresStateStore.create(pool()));
  }

  private static List<Future<Void>> saveAll(StateStore store, int keys, long version) {
    return IntStream.range(0, keys)
        .mapToObj(key -> store.save("t", "key-" + key, new StateStore.Stored(version, "{}")))
        .toList();
  }

  @Test
  void nodesThatMakeTheTableAtOnceAllSucceed() {
    List<Pool> pools = Stream.generate(this::pool).limit(8).toList();
    pools.forEach(pool -> OneInstance.await(pool.query("SELECT 1").execute()));

    List<Future<StateStore>> stores = pools.stream().map(PostgresStateStore::create).toList();

    stores.forEach(
        store ->
            assertThat(OneInstance.await(OneInstance.await(store).load("t", "ada")).version())
                .isZero());
  }

  @Test
  void savesShareCommits() {
    OneInstance.await(Future.all(saveAll(store(), 2_000, 1)));

    Row counts =
        OneInstance.await(
                admin.query("SELECT count(*), count(DISTINCT xmin::text) FROM drl_state").execute())
            .iterator()
            .next();
    assertThat(counts.getLong(0)).isEqualTo(2_000);
    assertThat(counts.getLong(1)).isLessThan(500);
  }

  @Test
  void aRowThatIsLockedOrRefusedHoldsUpNoOtherSave() {
    StateStore store = store();
    OneInstance.await(Future.all(saveAll(store, 500, 1)));
    OneInstance.await(
        admin.query("ALTER TABLE drl_state ADD CHECK (key <> 'key-499' OR version = 1)").execute());
    SqlConnection rival = OneInstance.await(admin.getConnection());
    OneInstance.await(
        rival.query("BEGIN; UPDATE drl_state SET version = 2 WHERE key = 'key-498'").execute());

    List<Future<Void>> saves = saveAll(store, 500, 2);

    OneInstance.await(Future.all(saves.subList(0, 498)));
    assertThat(OneInstance.failureOf(saves.get(499))).isInstanceOf(DatabaseException.class);
    OneInstance.await(rival.query("COMMIT").execute());
    assertThat(OneInstance.failureOf(saves.get(498))).isInstanceOf(StaleStateException.class);
  }

  /** The table of state format 1. When this fails, change the code and not these statements. */
  @Test
  void itOpensATableOfFormatOne() {
    OneInstance.await(
        admin
            .query(
                """
                CREATE TABLE drl_state (type text NOT NULL, key text NOT NULL, version bigint NOT NULL, state text, PRIMARY KEY (type, key));
                INSERT INTO drl_state VALUES ('cart', 'ada', 7, '{"due":1}'), ('cart', 'a\\\\b\\0', 2, NULL)""")
            .execute());
    StateStore store = store();

    assertThat(OneInstance.await(store.load("cart", "ada")))
        .isEqualTo(new StateStore.Stored(7, "{\"due\":1}"));
    assertThat(OneInstance.await(store.load("cart", "a\\b\0")))
        .isEqualTo(new StateStore.Stored(2, null));
    OneInstance.await(store.save("cart", "ada", new StateStore.Stored(8, "{}")));
  }

  @Test
  void savesThatWaitForLockedRowsLetLaterOnesPass() {
    StateStore store = store();
    OneInstance.await(Future.all(saveAll(store, 3, 1)));
    SqlConnection rival = OneInstance.await(admin.getConnection());
    OneInstance.await(rival.query("BEGIN; UPDATE drl_state SET state = '[]'").execute());
    List<Future<Void>> blocked = saveAll(store, 3, 2);

    OneInstance.await(store.save("t", "free", new StateStore.Stored(1, "{}")));

    assertThat(blocked).noneMatch(Future::isComplete);
    OneInstance.await(rival.query("ROLLBACK").execute());
    OneInstance.await(Future.all(blocked));
  }

  @Test
  void halfASurrogatePairIsRefused() {
    assertThat(
            OneInstance.failureOf(
                store().save("t", "a" + (char) 0xD800, new StateStore.Stored(1, "{}"))))
        .hasMessageContaining("surrogate");
  }
}
