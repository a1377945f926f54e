package io.drl.vertx.benchmarks.rows;

import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.DurableActor;
import io.drl.vertx.KeyOptions;
import io.drl.vertx.StateStore;
import io.drl.vertx.benchmarks.harness.AskLoad;
import io.drl.vertx.benchmarks.harness.Forked;
import io.drl.vertx.benchmarks.harness.Selection;
import io.drl.vertx.benchmarks.harness.Stage;
import io.drl.vertx.benchmarks.harness.Trials;
import io.drl.vertx.benchmarks.harness.Waiting;
import io.drl.vertx.benchmarks.report.Figure;
import io.drl.vertx.benchmarks.report.Outcome;
import io.drl.vertx.benchmarks.report.Rounds;
import io.drl.vertx.sql.PostgresStateStore;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.VerticleBase;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.eventbus.Message;
import io.vertx.core.json.JsonObject;
import io.vertx.pgclient.PgBuilder;
import io.vertx.pgclient.PgConnectOptions;
import io.vertx.sqlclient.Pool;
import io.vertx.sqlclient.Tuple;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.Executor;
import java.util.function.Function;

/**
 * Times confirmed updates in PostgreSQL beside a plain verticle's, and weighs what keys leave
 * behind.
 */
public final class Durable {

  private static final String DATABASE = "TEST_DATABASE";
  private static final String TYPE = "counter";
  private static final int KEYS = Forked.QUICK ? 2_000 : 10_000;
  private static final int IN_TURN = Forked.QUICK ? 100 : 2_000;
  private static final long WARM_UP_MILLIS = Forked.QUICK ? 0 : 6_000;

  record Add(ActorRef<Long> replyTo) {}

  record Count(long value) {}

  private Durable() {}

  public static Outcome row(Selection selection) throws IOException {
    String many = "Confirmed update of 10,000 keys, over a plain versioned `UPDATE`";
    String one = "The same for one key at a time";
    String heap = "Heap after 1,000,000 durable keys have passed, over before";
    if (System.getenv(DATABASE) == null) {
      String lack = "run it under scripts/with-postgres";
      return Outcome.of(
          Figure.atMost(many, 0.5, 0, "", "").missing(lack),
          Figure.atMost(one, 1.2, 0, "", "").missing(lack),
          Figure.atMost(heap, 1.1, 0, "", "").missing(lack));
    }
    List<JsonObject> ours = new ArrayList<>();
    List<JsonObject> plain = new ArrayList<>();
    for (int round = 0; round < Rounds.count(selection.jvm().quick()); round++) {
      ours.add(selection.jvm().measure(Durable.class, "drl"));
      plain.add(selection.jvm().measure(Durable.class, "plain"));
    }
    JsonObject bytes = selection.jvm().measure(Durable.class, "heap");
    double before = bytes.getDouble("before");
    double after = bytes.getDouble("after");
    return Outcome.of(
        overPlain(many, 0.5, Rounds.of(ours, "many"), Rounds.of(plain, "many")),
        overPlain(one, 1.2, Rounds.of(ours, "one"), Rounds.of(plain, "one")),
        Figure.atMost(
            heap,
            1.1,
            after / before,
            "",
            Figure.text("{} MB and {} MB", after / 1e6, before / 1e6)));
  }

  private static Figure overPlain(String measure, double bound, Rounds ours, Rounds plain) {
    return Figure.atMost(
        measure,
        bound,
        ours.over(plain),
        Figure.text("{} ns and {} ns", ours.median(), plain.median()));
  }

  public static void main(String[] arguments) {
    Forked.measure(
        () -> {
          Vertx vertx = Vertx.vertx(new VertxOptions().setEventLoopPoolSize(Stage.THREADS));
          Context context = vertx.getOrCreateContext();
          Executor executor = task -> context.runOnContext(begun -> task.run());
          String schema = "s" + UUID.randomUUID().toString().replace("-", "");
          Pool pool =
              PgBuilder.pool()
                  .connectingTo(
                      PgConnectOptions.fromUri(System.getenv(DATABASE))
                          .addProperty("search_path", schema)
                          .setCachePreparedStatements(true))
                  .using(vertx)
                  .build();
          Waiting.result(pool.query("CREATE SCHEMA " + schema).execute());
          StateStore store = Waiting.result(PostgresStateStore.create(pool));
          if (arguments[0].equals("plain")) {
            Waiting.result(vertx.deployVerticle(new PlainCounters(pool)));
            return time(executor, key -> vertx.eventBus().request(TYPE, key));
          }
          ActorSystem system = ActorSystem.of(vertx).registerMessageType(Add.class);
          system.registerKeyedType(
              TYPE, new KeyOptions().setMaxLive(KEYS), key -> new Counter(store));
          Function<String, Future<?>> add = key -> system.<Add>keyRef(TYPE, key).ask(Add::new);
          return arguments[0].equals("drl") ? time(executor, add) : weigh(executor, add);
        });
  }

  private static AskLoad.Asker asker(Function<String, Future<?>> add) {
    return (key, ended) -> add.apply(key).onComplete(outcome -> ended.accept(outcome.cause()));
  }

  private static JsonObject time(Executor executor, Function<String, Future<?>> add)
      throws Exception {
    List<String> keys = AskLoad.keys("key-", KEYS);
    long start = System.nanoTime();
    do {
      AskLoad.nanosEach(executor, asker(add), keys, KEYS);
      nanosInTurn(executor, add);
    } while (Trials.millisSince(start) < WARM_UP_MILLIS);
    double[] many = new double[3];
    double[] one = new double[many.length];
    for (int pass = 0; pass < many.length; pass++) {
      many[pass] = AskLoad.nanosEach(executor, asker(add), keys, KEYS);
      one[pass] = nanosInTurn(executor, add);
    }
    return JsonObject.of("many", Trials.quantile(many, 0.5), "one", Trials.quantile(one, 0.5));
  }

  private static double nanosInTurn(Executor executor, Function<String, Future<?>> add)
      throws Exception {
    Promise<Void> done = Promise.promise();
    long start = System.nanoTime();
    executor.execute(() -> addInTurn(add, IN_TURN, done));
    Waiting.result(done.future());
    return (double) (System.nanoTime() - start) / IN_TURN;
  }

  private static void addInTurn(Function<String, Future<?>> add, int left, Promise<Void> done) {
    if (left == 0) {
      done.complete();
    } else {
      add.apply("key-" + left).onComplete(added -> addInTurn(add, left - 1, done), done::fail);
    }
  }

  /** Both readings have as many live keys as {@code maxLive} allows. */
  private static JsonObject weigh(Executor executor, Function<String, Future<?>> add)
      throws Exception {
    passThrough(executor, add, 0, 5);
    long before = Instance.usedHeap();
    passThrough(executor, add, 5, 5 + Instance.million(Forked.QUICK) / KEYS);
    return JsonObject.of("before", before, "after", Instance.usedHeap());
  }

  private static void passThrough(
      Executor executor, Function<String, Future<?>> add, int from, int to) throws Exception {
    for (int group = from; group < to; group++) {
      AskLoad.nanosEach(executor, asker(add), AskLoad.keys((1_000 + group) + "-", KEYS), KEYS);
    }
  }

  private static final class Counter extends DurableActor<Add, Count> {
    Counter(StateStore store) {
      super(store, Count.class, new Count(0));
    }

    @Override
    protected void receive(Add add) {
      persist(new Count(state().value + 1)).onSuccess(saved -> add.replyTo.tell(state().value));
    }
  }

  /** Keeps each key's version in memory, and runs one statement for each request. */
  private static final class PlainCounters extends VerticleBase {
    private static final String INSERT = "INSERT INTO drl_state VALUES ($1, $2, $3, $4)";
    private static final String UPDATE =
        "UPDATE drl_state SET version = $3, state = $4 WHERE type = $1 AND key = $2 AND version = $3::bigint - 1";

    private final Pool pool;
    private final Map<String, Long> versions = new HashMap<>();

    PlainCounters(Pool pool) {
      this.pool = pool;
    }

    @Override
    public Future<?> start() {
      return vertx.eventBus().localConsumer(TYPE, this::add).completion();
    }

    private void add(Message<String> request) {
      long next = versions.merge(request.body(), 1L, Long::sum);
      pool.preparedQuery(next == 1 ? INSERT : UPDATE)
          .execute(Tuple.of(TYPE, request.body(), next, JsonObject.of("value", next).encode()))
          .expecting(rows -> rows.rowCount() == 1)
          .onComplete(saved -> request.reply(next), failure -> request.fail(1, failure.toString()));
    }
  }
}
