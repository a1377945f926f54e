package io.drl.vertx;

import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.ThreadingModel;
import io.vertx.core.Vertx;
import io.vertx.pgclient.PgBuilder;
import io.vertx.pgclient.PgConnectOptions;
import io.vertx.pgclient.PgException;
import io.vertx.sqlclient.Pool;
import io.vertx.sqlclient.PoolOptions;
import io.vertx.sqlclient.RowSet;
import io.vertx.sqlclient.SqlClient;
import io.vertx.sqlclient.Tuple;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** An Actor stays for its queries and transactions, and not for the pool. Run by .ci/postgres. */
@EnabledIfEnvironmentVariable(named = "TEST_DATABASE", matches = ".+")
class PostgresWorkTest extends ActorWork {
  private static final String WAIT = "SELECT pg_advisory_xact_lock(7)";

  private Pool shared;

  private static Pool open(Vertx vertx) {
    return PgBuilder.pool()
        .with(new PoolOptions().setMaxSize(2).setIdleTimeout(60))
        .connectingTo(System.getenv("TEST_DATABASE"))
        .using(vertx)
        .build();
  }

  private static Pool own(Errand me) {
    Pool pool = open(me.vertx);
    me.kept = pool;
    return pool;
  }

  /** Holds the lock that {@link #WAIT} needs, until the gate opens. */
  @BeforeEach
  void lock() {
    shared = open(vertx);
    await(
        shared.query("CREATE TABLE IF NOT EXISTS errands (note text); TRUNCATE errands").execute());
    Promise<Void> locked = Promise.promise();
    shared.withTransaction(
        connection ->
            connection
                .query(WAIT)
                .execute()
                .onComplete(rows -> locked.complete())
                .compose(rows -> gate.future()));
    await(locked.future());
  }

  private Future<?> waitForLock(SqlClient client) {
    reached.tryComplete();
    return client.query(WAIT).execute();
  }

  private long notes() {
    return await(shared.query("SELECT count(*) FROM errands").execute())
        .iterator()
        .next()
        .getLong(0);
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void aQueryOnANewConnectionOfItsOwnPool(ThreadingModel model) {
    assertThat(finishesAfterGate(model, me -> waitForLock(own(me)))).isInstanceOf(RowSet.class);
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void queriesThatShareAPooledConnection(ThreadingModel model) {
    assertThat(finishes(model, me -> shared.preparedQuery("SELECT $1::int").execute(Tuple.of(1))))
        .isInstanceOf(RowSet.class);
    finishesAfterGate(
        model, me -> Future.all(waitForLock(shared), waitForLock(shared), waitForLock(shared)));
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void aTransactionThatCommits(ThreadingModel model) {
    finishesAfterGate(
        model,
        me ->
            own(me)
                .withTransaction(
                    connection ->
                        connection
                            .query("INSERT INTO errands VALUES ('a')")
                            .execute()
                            .compose(rows -> waitForLock(connection))));
    assertThat(notes()).isOne();
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void aTransactionThatRollsBack(ThreadingModel model) {
    Object outcome =
        finishesAfterGate(
            model,
            me ->
                shared.withTransaction(
                    connection ->
                        connection
                            .query("INSERT INTO errands VALUES ('a')")
                            .execute()
                            .compose(rows -> waitForLock(connection))
                            .compose(rows -> connection.query("SELECT 1 / 0").execute())));
    assertThat(outcome).isInstanceOf(PgException.class);
    assertThat(notes()).isZero();
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void aTransactionThatIsLeftOpenKeepsNothingAndStopCanEndIt(ThreadingModel model) {
    finishes(
        model,
        me ->
            shared
                .getConnection()
                .compose(
                    connection ->
                        connection
                            .begin()
                            .andThen(
                                begun ->
                                    me.onStop =
                                        stopping ->
                                            begun.result().commit().eventually(connection::close))
                            .compose(
                                transaction ->
                                    connection
                                        .query("INSERT INTO errands VALUES ('a')")
                                        .execute())));
    assertThat(notes()).isOne();
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void rowsFromACursor(ThreadingModel model) {
    Object count =
        finishes(
            model,
            me ->
                own(me)
                    .withTransaction(
                        connection ->
                            connection
                                .prepare("SELECT generate_series(1, 1000)")
                                .compose(
                                    statement ->
                                        me.receiveFrom(
                                            statement.createStream(50), row -> row.getInteger(0))))
                    .map(committed -> me.received.size()));
    assertThat(count).isEqualTo(1_000);
  }

  @Test
  void aSharedPoolOutlivesTheActorThatMadeItAndClosesWithItsLastUser() {
    Errand.Step query =
        me -> {
          Pool pool =
              PgBuilder.pool()
                  .with(new PoolOptions().setShared(true).setName("errands"))
                  .connectingTo(
                      PgConnectOptions.fromUri(System.getenv("TEST_DATABASE"))
                          .addProperty("application_name", "errand"))
                  .using(me.vertx)
                  .build();
          me.kept = pool;
          return pool.query("SELECT 1").execute();
        };
    ActorRef<Object> first = system.spawn(() -> Errand.starting(query));
    until(() -> sharedConnections() > 0);
    Promise<Object> outcome = Promise.promise();
    ActorRef<Object> second = system.spawn(() -> Errand.starting(query));
    second.tell(Errand.script(me -> reached.complete()));
    await(reached.future());
    first.release();
    untilLive(1);

    second.tell(
        Errand.script(me -> report(me, ((Pool) me.kept).query("SELECT 1").execute(), outcome)));
    assertThat(await(outcome.future())).isInstanceOf(RowSet.class);
    second.release();
    until(() -> sharedConnections() == 0);
  }

  private long sharedConnections() {
    return await(
            shared
                .query("SELECT count(*) FROM pg_stat_activity WHERE application_name = 'errand'")
                .execute())
        .iterator()
        .next()
        .getLong(0);
  }
}
