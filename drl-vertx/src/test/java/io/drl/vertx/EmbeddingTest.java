package io.drl.vertx;

import static io.drl.vertx.ScriptedActor.script;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.drl.vertx.ScriptedActor.Ping;
import io.vertx.core.Deployable;
import io.vertx.core.DeploymentOptions;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.ThreadingModel;
import io.vertx.core.Vertx;
import io.vertx.core.internal.VertxInternal;
import io.vertx.core.internal.VertxWrapper;
import io.vertx.core.json.JsonObject;
import io.vertx.core.streams.WriteStream;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The library inside an application that wraps Vert.x, loads classes and has plain verticles. */
class EmbeddingTest extends OneInstance {
  private static final DeploymentOptions NAMED =
      new DeploymentOptions()
          .setConfig(JsonObject.of("drl", JsonObject.of("nodeName", "from-the-file")));

  @Test
  void aWrapperAndAProxyHaveTheSystemOfTheirInstance() {
    Vertx wrapper = new VertxWrapper((VertxInternal) vertx) {};
    Vertx proxy =
        (Vertx)
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {Vertx.class},
                (self, method, arguments) -> method.invoke(vertx, arguments));
    assertThat(ActorSystem.of(wrapper)).isSameAs(system);
    assertThat(ActorSystem.of(proxy)).isSameAs(system);
    assertThatThrownBy(() -> ActorSystem.create(wrapper, new DrlOptions()))
        .hasMessageContaining("already");
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void actorsGetTheClassLoaderOfWhoeverSpawnsOrRegistersThem(ThreadingModel model) {
    ClassLoader application = new ClassLoader(getClass().getClassLoader()) {};
    Queue<ClassLoader> seen = new ConcurrentLinkedQueue<>();
    ScriptedActor.Script look = me -> seen.add(Thread.currentThread().getContextClassLoader());
    await(
        vertx.deployVerticle(
            ScriptedActor.starting(
                me -> {
                  me.spawn(on(model), ScriptedActor::new).tell(look);
                  system
                      .registerKeyedType(
                          "keyed",
                          new KeyOptions().setSpawnOptions(on(model)),
                          key -> new ScriptedActor())
                      .registerActorType("plain", on(model), key -> new ScriptedActor());
                  return Future.succeededFuture();
                }),
            new DeploymentOptions().setClassLoader(application)));
    system.keyRef("keyed", "k").tell(look);
    await(system.getOrSpawn("plain", "k")).tell(look);

    until(() -> seen.size() == 3);
    assertThat(seen).containsOnly(application);
  }

  @Test
  void theOptionsOfAPlainVerticleOpenTheSystem() {
    List<Deployable> mains =
        List.of(
            context -> Future.succeededFuture(ActorSystem.of(vertx)),
            context -> vertx.deployVerticle(ScriptedActor::new, new DeploymentOptions()));
    for (Deployable main : mains) {
      await(system.close());
      await(vertx.deployVerticle(main, NAMED));
      system = ActorSystem.of(vertx);
      assertThat(system.nodeName()).isEqualTo("from-the-file");
    }
  }

  @Test
  void optionsThatComeTooLateAreLoggedOnce() {
    try (Warnings warnings = new Warnings()) {
      await(
          vertx.deployVerticle(
              context ->
                  Future.succeededFuture(List.of(ActorSystem.of(vertx), ActorSystem.of(vertx))),
              NAMED));
      assertThat(warnings.containing("from-the-file")).hasSize(1);
    }
  }

  @Test
  void theFlushOfAWriterThatHasStoppedIsNoWarning() {
    try (Warnings warnings = new Warnings()) {
      ActorRef<Object> slow = system.spawn(() -> ScriptedActor.starting(me -> vertx.timer(200)));
      Promise<Void> written = Promise.promise();
      ActorRef<Object> writer = system.spawn(ScriptedActor::holding, slow);
      writer.tell(
          script(
              me -> {
                WriteStream<Object> stream = me.ref(0).writeStream();
                me.onStop =
                    stopping -> {
                      stream.write("first");
                      stream.write("in a batch that stays open").onComplete(written);
                      return Future.succeededFuture();
                    };
                me.stopSelf();
              }));
      assertThat(failureOf(written.future())).isInstanceOf(NoReplyException.class);
      await(slow.ask(Ping::new));
      assertThat(warnings.containing("")).isEmpty();
    }
  }

  @Test
  void lateAnswersToTheLibrarysOwnQuestionsAreNoDeadLetters() {
    system.registerKeyedType("t", new KeyOptions(), key -> new ScriptedActor());
    await(system.keyRef("t", "k").ask(Ping::new));
    for (int i = 0; i < 50; i++) {
      await(
          launch(
              me -> {
                system.isLive("t", "k");
                system.lookup("nobody");
                system.liveKeys("t", 1);
                me.stopSelf();
              }));
    }
    await(system.close());
    assertThat(system.statistics().getDeadLetters()).isZero();
  }

  @Test
  void aDrlKeyThatMeansSomethingElseIsOnlyLogged() {
    await(system.close());
    try (Warnings warnings = new Warnings()) {
      await(
          vertx.deployVerticle(
              context -> Future.succeededFuture(ActorSystem.of(vertx)),
              new DeploymentOptions()
                  .setConfig(JsonObject.of("drl", JsonObject.of("rules", "a.drl")))));
      system = ActorSystem.of(vertx);
      assertThat(warnings.containing("rules")).hasSize(1);
    }
  }
}
