package io.drl.vertx.examples.manual;

import static org.assertj.core.api.Assertions.assertThat;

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
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The code of docs/durable.md. */
class DurableTest {

  private final Vertx vertx = Vertx.vertx();

  @AfterEach
  void close() {
    vertx.close().await();
  }

  // snippet: durable-actor
  record Deposit(long cents, ActorRef<Long> replyTo) {}

  record Balance(long cents) {}

  static class Account extends DurableActor<Deposit, Balance> {
    Account(StateStore store) {
      super(store, Balance.class, new Balance(0));
    }

    @Override
    protected void receive(Deposit deposit) {
      persist(new Balance(state().cents() + deposit.cents()))
          .onSuccess(saved -> deposit.replyTo().tell(state().cents()));
    }
  }

  // end snippet

  // snippet: durable-postgres
  static Future<StateStore> openStore(Vertx vertx, String uri) {
    Pool pool = PgBuilder.pool().connectingTo(uri).using(vertx).build();
    return PostgresStateStore.create(pool);
  }

  // end snippet

  @Test
  void aBalanceOutlivesItsSystem() {
    String database = System.getenv("TEST_DATABASE");
    StateStore store =
        database == null ? StateStore.inMemory() : openStore(vertx, database).await();

    for (long expected : new long[] {250, 500}) {
      ActorSystem system = ActorSystem.of(vertx);
      // snippet: durable-register
      system
          .registerMessageType(Deposit.class)
          .registerKeyedType("account", new KeyOptions(), id -> new Account(store));

      ActorRef<Deposit> ada = system.keyRef("account", "ada");
      Future<Long> balance = ada.ask(replyTo -> new Deposit(250, replyTo));
      // end snippet

      assertThat(balance.await()).isEqualTo(expected);
      system.close().await();
    }
  }
}
