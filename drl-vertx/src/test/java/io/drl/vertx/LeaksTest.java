package io.drl.vertx;

import static io.drl.vertx.ScriptedActor.script;
import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.ScriptedActor.Ping;
import io.drl.vertx.ScriptedActor.With;
import io.vertx.core.Deployable;
import io.vertx.core.DeploymentOptions;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.ext.auth.prng.VertxContextPRNG;
import java.io.IOException;
import java.io.InputStream;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.lang.reflect.Constructor;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What the library must let go of while the system, and the actors around it, live on. */
class LeaksTest extends OneInstance {
  private static final String MODELS = "io.drl.vertx.AwakeTest#threadingModels";

  private final List<WeakReference<Object>> tracked = new CopyOnWriteArrayList<>();

  @ParameterizedTest
  @MethodSource(MODELS)
  void aWatchEndsWithTheActorThatAskedForIt(SpawnOptions options) {
    ActorRef<Object> service = system.spawn(ScriptedActor::new);

    await(launch(options, me -> watch(service, me)));

    untilUnreachable(1);
    assertThat(await(service.<String>ask(Ping::new))).isEqualTo("pong");
  }

  @Test
  void aWatchEndsWithTheVerticleThatAskedForIt() {
    ActorRef<Object> service = system.spawn(ScriptedActor::new);
    Deployable watcher = context -> Future.succeededFuture(watch(service, new Object()));

    await(vertx.undeploy(await(vertx.deployVerticle(watcher))));

    untilUnreachable(1);
    assertThat(await(service.<String>ask(Ping::new))).isEqualTo("pong");
  }

  @Test
  void aWatchOnAReplyReferenceEndsWithTheAskHoweverThatEnds() {
    ActorRef<Object> service = system.spawn(ScriptedActor::new);
    List<Consumer<ActorRef<Object>>> endings =
        List.of(replyTo -> replyTo.tell("answer"), ActorRef::release, neverAnswered -> {});

    for (Consumer<ActorRef<Object>> ending : endings) {
      Future<Object> answer =
          service.ask(
              replyTo ->
                  new With(
                      replyTo,
                      me -> {
                        ActorRef<Object> asker = me.ref(me.kept.size() - 1);
                        watch(asker, new Object());
                        ending.accept(asker);
                      }),
              200);
      until(answer::isComplete);
    }

    untilUnreachable(endings.size());
    assertThat(await(service.<String>ask(Ping::new))).isEqualTo("pong");
  }

  @Test
  void aWatchThatOtherCodeStillHasOutlivesTheActorThatAskedForIt() {
    ActorRef<Object> service = system.spawn(ScriptedActor::new);
    Promise<Future<StopCause>> passedOn = Promise.promise();
    await(
        launch(
            me -> {
              passedOn.complete(service.stopped());
              watch(service, new Object());
            }));
    untilUnreachable(1);

    service.release();

    Future<StopCause> watch = passedOn.future().result();
    until(watch::isComplete);
    assertThat(watch.result()).isEqualTo(StopCause.COLLECTED);
  }

  @Test
  void aWatchOfALiveActorIsKeptThoughNobodyHasItsFuture() {
    ActorRef<Object> service = system.spawn(ScriptedActor::new);
    ActorRef<Object> watcher = system.spawn(ScriptedActor::new);
    Promise<StopCause> told = Promise.promise();
    watcher.tell(script(me -> service.stopped().onComplete(told)));
    await(watcher.ask(Ping::new));
    await(launch(me -> watch(service, new Object())));
    untilUnreachable(1);

    service.release();

    assertThat(await(told.future())).isEqualTo(StopCause.COLLECTED);
    watcher.release();
  }

  @ParameterizedTest
  @MethodSource(MODELS)
  void aReferenceToAStoppedActorDoesNotKeepItsVerticle(SpawnOptions options) {
    ActorRef<Object> stopped = system.spawn(options, () -> track(new ScriptedActor()));
    ActorRef<Object> failed =
        system.spawn(
            options, () -> track(ScriptedActor.starting(me -> Future.failedFuture("broken"))));
    stopped.tell(script(ScriptedActor::stopSelf));
    assertThat(takeError()).hasMessage("broken");

    untilUnreachable(2);

    assertThat(await(failed.stopped())).isEqualTo(StopCause.FAILED);
    stopped.release();
  }

  @ParameterizedTest
  @MethodSource(MODELS)
  void anActorKeepsNeitherHandledMessagesNorAnswers(SpawnOptions options) {
    ActorRef<Object> actor = system.spawn(options, ScriptedActor::new);
    actor.tell(
        track(
            script(
                me ->
                    me.<Object>spawn(ScriptedActor::new)
                        .ask(
                            replyTo ->
                                new With(replyTo, it -> it.ref(0).tell(track(new Object())))))));

    untilUnreachable(2);

    assertThat(await(actor.<String>ask(Ping::new))).isEqualTo("pong");
  }

  @ParameterizedTest
  @MethodSource(MODELS)
  void aClassLoaderGoesOnceItsActorsAndMessagesHave(SpawnOptions options) throws Exception {
    runPlugin(options);

    untilUnreachable(1);
  }

  @ParameterizedTest
  @MethodSource(MODELS)
  void theRandomGeneratorOfAnActorsContextGoesWithTheActor(SpawnOptions options) {
    await(launch(options, me -> track(VertxContextPRNG.current(vertx))));

    untilUnreachable(1);
  }

  private void runPlugin(SpawnOptions options) throws Exception {
    Class<?> type = track(new PluginLoader()).define(UnloadableActor.class);
    Constructor<?> constructor = type.getDeclaredConstructor();
    constructor.setAccessible(true);
    @SuppressWarnings("unchecked")
    ActorVerticle<Object> spawned = (ActorVerticle<Object>) constructor.newInstance();
    ActorRef<Object> actor = system.spawn(options, () -> spawned);
    Future<StopCause> stopped = actor.stopped();
    actor.tell(constructor.newInstance());
    actor.release();
    await(stopped);
    DeploymentOptions asRoot =
        new DeploymentOptions().setThreadingModel(options.getThreadingModel());
    await(
        vertx.undeploy(
            await(vertx.deployVerticle((Deployable) constructor.newInstance(), asRoot))));
  }

  /** Watches with a callback that alone refers to the state. */
  private Future<StopCause> watch(ActorRef<?> target, Object state) {
    track(state);
    return target.stopped().onSuccess(cause -> Reference.reachabilityFence(state));
  }

  private <T> T track(T object) {
    tracked.add(new WeakReference<>(object));
    return object;
  }

  private void untilUnreachable(int count) {
    until(
        () -> {
          await(system.collectNow());
          return tracked.size() == count && tracked.stream().allMatch(each -> each.refersTo(null));
        });
  }

  private static final class PluginLoader extends ClassLoader {
    PluginLoader() {
      super(LeaksTest.class.getClassLoader());
    }

    Class<?> define(Class<?> original) throws IOException {
      try (InputStream in = original.getResourceAsStream(original.getSimpleName() + ".class")) {
        byte[] code = in.readAllBytes();
        return defineClass(original.getName(), code, 0, code.length);
      }
    }
  }

  @Test
  void aReferenceToAStoppedActorOnTheSameLoopKeepsNoneOfItsState() {
    ScriptedActor.Script quit =
        child -> {
          Object state = new Object();
          tracked.add(new WeakReference<>(state));
          child.context.put("state", state);
          child.stopSelf();
        };
    ActorRef<Object> parent = system.spawn(ScriptedActor::new);
    parent.tell(
        script(
            me -> {
              SpawnOptions local = new SpawnOptions().setPlacement(Placement.LOCAL);
              me.kept.add(me.spawn(local, ScriptedActor::new));
              me.ref(0).tell(quit);
            }));

    until(() -> !tracked.isEmpty());
    untilUnreachable(1);
    assertThat(await(parent.<String>ask(Ping::new))).isEqualTo("pong");
  }
}
