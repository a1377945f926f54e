package io.drl.vertx.examples.manual;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.drl.vertx.Actor;
import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.DrlOptions;
import io.drl.vertx.FailurePolicy;
import io.drl.vertx.KeyOptions;
import io.drl.vertx.SpawnOptions;
import io.drl.vertx.StopCause;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.file.OpenOptions;
import io.vertx.core.shareddata.AsyncMap;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The samples of docs/patterns.md. */
@Timeout(60)
class PatternsTest {
  private final Vertx vertx = Vertx.vertx();
  private final ActorSystem system = ActorSystem.create(vertx, new DrlOptions().setKeyLinger(0));

  @AfterEach
  void close() {
    vertx.close().await();
  }

  // snippet: patterns-async
  record Deposit(long cents, ActorRef<Long> replyTo) {}

  static class Account extends Actor<Deposit> {
    private final String id;
    private final AsyncMap<String, Long> table;
    private long balance;

    Account(String id, AsyncMap<String, Long> table) {
      this.id = id;
      this.table = table;
    }

    @Override
    public Future<?> start() {
      return table.get(id).map(saved -> balance = saved == null ? 0 : saved);
    }

    @Override
    protected void receive(Deposit deposit) {
      if (deposit.cents() <= 0) {
        deposit.replyTo().fail(new IllegalArgumentException("Not a positive amount"));
        return;
      }
      finishFirst(
          table
              .put(id + ":latest", deposit.cents())
              .map(put -> balance += deposit.cents())
              .onSuccess(deposit.replyTo()::tell));
    }

    @Override
    public Future<?> stop() {
      return stopCause() == StopCause.NODE_LOST ? Future.succeededFuture() : table.put(id, balance);
    }
  }

  // end snippet

  @Test
  void anAccountComesBackWithItsBalance() {
    AsyncMap<String, Long> table = vertx.sharedData().<String, Long>getAsyncMap("accounts").await();
    table.put("ada", 100L).await();
    // snippet: patterns-keys
    system.registerActorType("account", (String id) -> new Account(id, table));

    Future<Long> balance =
        system
            .<Deposit>getOrSpawn("account", "ada")
            .compose(account -> account.ask(replyTo -> new Deposit(250, replyTo)));
    // end snippet

    assertThat(balance.await()).isEqualTo(350);
    assertThatThrownBy(
            () ->
                system
                    .<Deposit>getOrSpawn("account", "ada")
                    .compose(account -> account.<Long>ask(replyTo -> new Deposit(0, replyTo)))
                    .await())
        .hasMessage("Not a positive amount");
    system.close().await();
    assertThat(table.get("ada").await()).isEqualTo(350);
  }

  @Test
  void aKeyReferenceOutlivesItsActors() {
    AsyncMap<String, Long> table = vertx.sharedData().<String, Long>getAsyncMap("accounts").await();
    // snippet: keys-ref
    system
        .registerMessageType(Deposit.class)
        .registerKeyedType(
            "account", new KeyOptions().setLinger(100), id -> new Account(id, table));

    ActorRef<Deposit> ada = system.keyRef("account", "ada");
    Future<Long> balance = ada.ask(replyTo -> new Deposit(250, replyTo));
    // end snippet

    assertThat(balance.await()).isEqualTo(250);
    ada.stopped().await();
    assertThat(table.get("ada").await()).isEqualTo(250);
    assertThat(ada.<Long>ask(replyTo -> new Deposit(50, replyTo)).await()).isEqualTo(300);
  }

  record Divide(int by, ActorRef<Integer> replyTo) {}

  static class Divider extends Actor<Divide> {
    @Override
    protected void receive(Divide divide) {
      divide.replyTo().tell(12 / divide.by());
    }
  }

  record Died(StopCause cause) {}

  static class Supervisor extends Actor<Object> {
    private ActorRef<Divide> child;

    @Override
    public Future<?> start() {
      replaceChild();
      return Future.succeededFuture();
    }

    @Override
    protected void receive(Object message) {
      if (message instanceof Divide divide) {
        child.tell(divide);
      } else if (message instanceof Died died && died.cause() == StopCause.FAILED) {
        replaceChild();
      }
    }

    private void replaceChild() {
      // snippet: patterns-watch
      child = spawn(new SpawnOptions().setOnFailure(FailurePolicy.STOP), Divider::new);
      watch(child, Died::new); // receive() gets a Died(cause)
      // end snippet
    }
  }

  @Test
  void aSupervisorReplacesItsChild() {
    ActorRef<Object> supervisor = system.spawn(Supervisor::new);

    assertThatThrownBy(() -> supervisor.<Integer>ask(replyTo -> new Divide(0, replyTo)).await())
        .hasCauseInstanceOf(ArithmeticException.class);
    Awaitility.await().until(() -> system.statistics().getSpawned() == 3);

    assertThat(supervisor.<Integer>ask(replyTo -> new Divide(4, replyTo)).await()).isEqualTo(3);
  }

  @Test
  void aFileIsPipedIntoAnActor(@TempDir Path folder) throws IOException {
    String path = Files.write(folder.resolve("data"), new byte[100_000]).toString();
    AtomicInteger bytes = new AtomicInteger();
    ActorRef<Buffer> importer =
        system.spawn(
            () ->
                new Actor<Buffer>() {
                  @Override
                  protected void receive(Buffer chunk) {
                    bytes.addAndGet(chunk.length());
                  }
                });

    // snippet: patterns-pipe
    Future<Void> imported =
        vertx
            .fileSystem()
            .open(path, new OpenOptions().setWrite(false))
            .compose(file -> file.pipeTo(importer.writeStream()).eventually(file::close));
    // end snippet

    imported.await();
    assertThat(bytes).hasValue(100_000);
  }
}
