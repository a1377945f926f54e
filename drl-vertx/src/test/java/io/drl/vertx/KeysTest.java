package io.drl.vertx;

import static io.drl.vertx.ScriptedActor.script;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.drl.vertx.ScriptedActor.Ping;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.ThreadingModel;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class KeysTest extends OneInstance {
  private final List<String> log = new CopyOnWriteArrayList<>();

  @Override
  DrlOptions options() {
    return new DrlOptions().setKeyLinger(0);
  }

  private ActorRef<Object> get(String key) {
    return await(system.getOrSpawn("cart", key));
  }

  private void registerPlain() {
    system.registerActorType("cart", ScriptedActor::holding);
  }

  @Test
  void aKeyHasOneActorWhichStaysWhileItLingers() {
    reopen(new DrlOptions());
    registerPlain();
    List<Future<ActorRef<Object>>> all =
        Stream.generate(() -> system.getOrSpawn("cart", "a")).limit(100).toList();

    assertThat(all.stream().map(each -> await(each).address()).distinct()).hasSize(1);
    assertThat(get("b")).isNotEqualTo(get("a"));
    all.forEach(each -> each.result().release());
    assertLiveAfterCollecting(2);
    assertThat(system.statistics().getKeys()).isEqualTo(2);
    assertThat(await(system.whyAlive(all.get(0).result().address())).toString())
        .contains("the key 'a' of the type 'cart'", "keyLinger");
  }

  @Test
  void anActorThatSomethingReachesOutlivesItsKeysLinger() {
    registerPlain();
    ActorRef<Object> keeper = system.spawn(ScriptedActor::new);
    ActorRef<Object> cart = get("a");
    keeper.tell(cart);
    cart.release();

    assertLiveAfterCollecting(2);
    ActorRef<Object> again = get("a");
    assertThat(again).isEqualTo(cart);
    again.release();
    keeper.release();
    untilLive(0);
    assertThat(system.statistics().getKeys()).isZero();
  }

  @Test
  void cyclesThroughChildrenAndOtherKeysAreCollected() {
    registerPlain();
    ActorRef<Object> a = get("a");
    ActorRef<Object> b = get("b");
    a.tell(b);
    b.tell(
        new ScriptedActor.With(
            a, me -> me.kept.add(me.spawn(SPREAD, ScriptedActor::holding, me.self()))));
    b.release();
    await(a.<String>ask(Ping::new));
    untilLive(3);
    assertLiveAfterCollecting(3);

    a.release();

    untilLive(0);
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void noUpdateIsLostWhileActorsComeAndGo(ThreadingModel model) {
    Map<String, Integer> store = new ConcurrentHashMap<>();
    Set<String> running = ConcurrentHashMap.newKeySet();
    system.registerActorType(
        "cart",
        on(model),
        (String key) -> {
          ScriptedActor cart =
              ScriptedActor.starting(
                  me -> {
                    assertThat(running.add(key)).isTrue();
                    return Future.succeededFuture(
                        me.kept.add(new AtomicInteger(store.getOrDefault(key, 0))));
                  });
          cart.onStop =
              me ->
                  me.vertx
                      .timer(3)
                      .onSuccess(
                          fired -> {
                            store.put(key, ((AtomicInteger) me.kept.get(0)).get());
                            running.remove(key);
                          });
          return cart;
        });
    AtomicBoolean over = new AtomicBoolean();
    Promise<Void> collecting = Promise.promise();
    new Object() {
      void again() {
        system
            .collectNow()
            .onComplete(
                done -> {
                  if (over.get()) {
                    collecting.complete();
                  } else {
                    again();
                  }
                });
      }
    }.again();

    int sent = 0;
    for (Random random = new Random(1); system.statistics().getSpawned() < 150; sent++) {
      ActorRef<Object> cart = get("k" + random.nextInt(50));
      cart.tell(script(me -> ((AtomicInteger) me.kept.get(0)).incrementAndGet()));
      cart.release();
      await(vertx.timer(1));
    }
    over.set(true);
    await(collecting.future());

    untilLive(0);
    assertThat(store.values().stream().mapToInt(count -> count).sum()).isEqualTo(sent);
    assertThat(system.statistics().getDeadLetters()).isZero();
  }

  @Test
  void aSuccessorWaitsForTheStopOfAnActorThatEndedItself() {
    Promise<Void> saved = Promise.promise();
    system.registerActorType(
        "cart",
        key -> {
          log.add("made");
          return ScriptedActor.stopping(
              me -> {
                log.add("stop");
                return saved.future();
              });
        });
    ActorRef<Object> first = get("a");
    first.tell(script(ScriptedActor::stopSelf));
    until(() -> log.contains("stop"));

    Future<ActorRef<Object>> second = system.getOrSpawn("cart", "a");
    get("other").release();
    assertThat(second.isComplete()).isFalse();
    saved.complete();

    assertThat(await(second)).isNotEqualTo(first);
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void anActorOwnsWhatItGets(ThreadingModel model) {
    registerPlain();
    launch(
        on(model),
        me ->
            system
                .getOrSpawn("cart", "a")
                .compose(
                    first ->
                        system
                            .getOrSpawn("cart", "a")
                            .map(second -> me.kept.add(first) ? second : first))
                .compose(cart -> cart.<String>ask(Ping::new))
                .onSuccess(log::add));

    until(() -> log.equals(List.of("pong")));
    untilLive(0);
  }

  @Test
  void misuseNamesTheRemedy() {
    system.registerActorType("number", (Integer number) -> new ScriptedActor());

    assertThat(failureOf(system.getOrSpawn("typo", "a")))
        .hasMessageContainingAll("'typo'", "registerActorType");
    assertThat(failureOf(system.getOrSpawn("number", "a"))).hasMessageContaining("key as a String");
    assertThatThrownBy(() -> system.lookup("__drl.key:1:ab")).hasMessageContaining("reserved");
  }
}
