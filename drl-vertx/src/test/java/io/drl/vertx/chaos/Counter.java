package io.drl.vertx.chaos;

import io.drl.vertx.Actor;
import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.DurableActor;
import io.drl.vertx.KeyOptions;
import io.drl.vertx.StateStore;
import io.drl.vertx.sql.PostgresStateStore;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.pgclient.PgBuilder;
import io.vertx.sqlclient.Pool;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import org.awaitility.Awaitility;

/**
 * A durable counter. It keeps a child that ticks and refers back to its key, which keeps neither.
 */
public final class Counter extends DurableActor<Counter.Add, Counter.Count> {

  public static final String TYPE = "counter";

  /** Adds one, here or else at the key that it names. */
  public record Add(Optional<ActorRef<Add>> passTo, ActorRef<Long> replyTo) {}

  record Count(long value) {}

  private ActorRef<String> child;

  private Counter(StateStore store) {
    super(store, Count.class, new Count(0));
  }

  /** Opens a pool for the database of scripts/with-postgres, and waits until that is up. */
  public static StateStore openStore(Vertx vertx) {
    Pool pool = PgBuilder.pool().connectingTo(System.getenv("TEST_DATABASE")).using(vertx).build();
    return Awaitility.await()
        .pollInSameThread()
        .atMost(Duration.ofSeconds(60))
        .ignoreExceptions()
        .until(() -> PostgresStateStore.create(pool).await(), Objects::nonNull);
  }

  public static void register(ActorSystem system, StateStore store) {
    system
        .registerMessageType(Add.class)
        .registerKeyedType(TYPE, new KeyOptions().setLinger(1_000), key -> new Counter(store));
  }

  public static Future<Long> add(ActorSystem system, String key, long timeoutMillis) {
    return system
        .<Add>keyRef(TYPE, key)
        .ask(replyTo -> new Add(Optional.empty(), replyTo), timeoutMillis);
  }

  @Override
  protected void receive(Add add) {
    if (add.passTo.isPresent()) {
      add.passTo.get().tell(new Add(Optional.empty(), add.replyTo));
      return;
    }
    persist(new Count(state().value + 1)).onSuccess(saved -> add.replyTo.tell(state().value));
    if (child == null) {
      ActorRef<Add> key = self();
      child = spawn(() -> new Child(key));
    }
    child.tell("added");
  }

  private static final class Child extends Actor<String> {
    @SuppressWarnings("UnusedVariable") // it is the reference that must keep nothing
    private final ActorRef<Add> parent;

    Child(ActorRef<Add> parent) {
      this.parent = parent;
    }

    @Override
    public Future<?> start() {
      every(200, "tick");
      return Future.succeededFuture();
    }

    @Override
    protected void receive(String message) {}
  }
}
