package io.drl.vertx;

import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.ScriptedActor.Ping;
import io.vertx.core.Future;
import io.vertx.core.ThreadingModel;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A stop() hands something to a key of getOrSpawn. */
class KeysInStopTest extends OneInstance {
  private final AtomicInteger saved = new AtomicInteger();

  @Override
  DrlOptions options() {
    return new DrlOptions().setKeyLinger(0);
  }

  private final class Ledger extends Actor<Integer> {
    private int total = saved.get();

    @Override
    protected void receive(Integer points) {
      finishFirst(
          spawn(ScriptedActor::new).<String>ask(Ping::new).onSuccess(checked -> total += points));
    }

    @Override
    public Future<?> stop() {
      saved.set(total);
      return Future.succeededFuture();
    }
  }

  private ScriptedActor player(String key) {
    return ScriptedActor.stopping(
        me -> system.<Integer>getOrSpawn("ledger", "season").onSuccess(ledger -> ledger.tell(1)));
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void whenItIsCollected(ThreadingModel model) {
    system
        .registerActorType("ledger", (String key) -> new Ledger())
        .registerActorType("player", on(model), this::player);
    await(system.getOrSpawn("player", "ada")).release();
    until(() -> saved.get() == 1);
    untilLive(0);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void whenTheSystemCloses(boolean ledgerIsLive) {
    reopen(new DrlOptions());
    system
        .registerActorType("ledger", (String key) -> new Ledger())
        .registerActorType("player", this::player);
    for (int i = 0; i < 300; i++) {
      await(await(system.getOrSpawn("player", "p" + i)).ask(Ping::new));
    }
    if (ledgerIsLive) {
      await(system.getOrSpawn("ledger", "season"));
    }

    await(system.close());

    assertThat(saved).hasValue(300);
    assertThat(system.statistics().getDeadLetters()).isZero();
  }
}
