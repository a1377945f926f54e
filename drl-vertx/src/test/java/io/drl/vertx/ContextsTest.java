package io.drl.vertx;

import static io.drl.vertx.ScriptedActor.script;
import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.ScriptedActor.Ping;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.internal.ContextInternal;
import io.vertx.core.spi.context.storage.ContextLocal;
import io.vertx.core.streams.ReadStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Context locals survive every future of the library, and stay within one request or message. */
class ContextsTest extends OneInstance {
  private static final ContextLocal<String> TENANT = ContextLocal.registerLocal(String.class);
  private static final String KEPT = "the calling context, with its local";

  /** Every call of the API that any code can make and that gives a future, failing ones too. */
  private Map<String, Supplier<Future<?>>> calls() {
    system.registerActorType("scripted", ScriptedActor::holding);
    ActorRef<Object> echo = system.spawn(SPREAD, ScriptedActor::new);
    Map<String, Supplier<Future<?>>> calls = new LinkedHashMap<>();
    calls.put("ask", () -> echo.ask(Ping::new));
    calls.put("ask, then ask", () -> echo.ask(Ping::new).compose(pong -> echo.ask(Ping::new)));
    calls.put("ask that times out", () -> echo.ask(List::of, 10));
    calls.put("ask with no reply", () -> echo.ask(replyTo -> "no reply reference"));
    calls.put("stopped", () -> launch(SPREAD, me -> {}));
    calls.put("register", () -> system.register("echo", echo));
    calls.put("register a taken name", () -> system.register("echo", echo));
    calls.put("lookup", () -> system.lookup("echo"));
    calls.put("unregister", () -> system.unregister("echo"));
    calls.put("lookup an unknown name", () -> system.lookup("echo"));
    calls.put("spawnOn", () -> system.spawnOn(system.nodeName(), "scripted", 1));
    calls.put("spawnAnywhere", () -> system.spawnAnywhere("scripted", 1));
    calls.put("spawn an unknown type", () -> system.spawnAnywhere("unknown", 1));
    calls.put("nodes", system::nodes);
    calls.put("declareLost", () -> system.declareLost("unknown"));
    calls.put("whyAlive", () -> system.whyAlive(echo.address()));
    calls.put("liveActors", () -> system.liveActors("ScriptedActor", 10));
    calls.put("graph", () -> system.graph(10));
    calls.put("graphAround", () -> system.graphAround(echo.address(), 10));
    return calls;
  }

  /** Makes the call with a local set, and says what its callback found. */
  private static Future<String> callback(Supplier<Future<?>> call) {
    Context calling = Vertx.currentContext();
    calling.putLocal(TENANT, "acme");
    Promise<String> found = Promise.promise();
    call.get()
        .onComplete(
            either -> {
              Context now = Vertx.currentContext();
              boolean kept = calling.equals(now) && "acme".equals(now.getLocal(TENANT));
              found.complete(kept ? KEPT : "the context " + now);
            });
    return found.future();
  }

  private static String onDuplicate(Context base, Supplier<Future<?>> call) {
    Promise<String> found = Promise.promise();
    ((ContextInternal) base).duplicate().runOnContext(go -> callback(call).onComplete(found));
    return await(found.future());
  }

  private static String inReceive(ActorRef<Object> actor, Function<ScriptedActor, Future<?>> call) {
    Promise<String> found = Promise.promise();
    actor.tell(script(me -> callback(() -> call.apply(me)).onComplete(found)));
    return await(found.future());
  }

  private static String swapTenant() {
    Context context = Vertx.currentContext();
    String before = context.getLocal(TENANT);
    context.putLocal(TENANT, "acme");
    return String.valueOf(before);
  }

  @Test
  void futuresCallBackOnTheDuplicateOfOutsideCode() {
    Context base = vertx.getOrCreateContext();
    Map<String, Supplier<Future<?>>> calls = calls();
    calls.put("collectNow", system::collectNow);
    calls.put("close", system::close);

    calls.forEach((name, call) -> assertThat(onDuplicate(base, call)).as(name).isEqualTo(KEPT));
  }

  @ParameterizedTest
  @MethodSource("io.drl.vertx.AwakeTest#threadingModels")
  void futuresCallBackOnTheDuplicateOfAMessage(SpawnOptions options) {
    ActorRef<Object> actor = system.spawn(options, ScriptedActor::new);
    Map<String, Function<ScriptedActor, Future<?>>> calls = new LinkedHashMap<>();
    calls().forEach((name, call) -> calls.put(name, me -> call.get()));
    calls.put("hold", me -> me.hold(vertx.timer(1)));
    calls.put("hold a complete future", me -> me.hold(Future.succeededFuture()));
    calls.put(
        "hold a failure", me -> me.hold(Future.failedFuture("no")).recover(Future::failedFuture));
    calls.put("hold work of another context", me -> me.hold(onAnotherThread()));
    calls.put("derive from a hold", me -> me.hold(vertx.timer(1)).compose(t -> onAnotherThread()));
    calls.put("the actor's spawnAnywhere", me -> me.spawnAnywhere("scripted", 1));

    calls.forEach((name, call) -> assertThat(inReceive(actor, call)).as(name).isEqualTo(KEPT));
    actor.release();
  }

  private Future<Void> onAnotherThread() {
    Promise<Void> done = Promise.promise();
    vertx.setTimer(1, id -> new Thread(done::complete).start());
    return done.future();
  }

  @Test
  void futuresCallBackOnTheDuplicateOfARootsConsumer() {
    Promise<String> found = Promise.promise();
    ScriptedActor.Step listen =
        me -> {
          ActorRef<Object> echo = me.spawn(SPREAD, ScriptedActor::new);
          return vertx
              .eventBus()
              .consumer("orders", order -> callback(() -> echo.ask(Ping::new)).onComplete(found))
              .completion();
        };
    await(vertx.deployVerticle(ScriptedActor.starting(listen)));
    vertx.eventBus().send("orders", "tea");

    assertThat(await(found.future())).isEqualTo(KEPT);
  }

  @ParameterizedTest
  @MethodSource("io.drl.vertx.AwakeTest#threadingModels")
  void aMessageSeesNoLocalOfItsSenderOrOfAnEarlierMessage(SpawnOptions options) {
    List<String> seen = new CopyOnWriteArrayList<>();
    ScriptedActor.Script swap = me -> seen.add(swapTenant());
    launch(
        me -> {
          swapTenant();
          ActorRef<Object> child = me.spawn(options, ScriptedActor::new);
          child.tell(swap);
          child.tell(script(it -> it.hold(vertx.timer(1)).onSuccess(t -> seen.add(swapTenant()))));
          child.tell(script(it -> it.hold(vertx.timer(5)).onSuccess(t -> it.self().tell(swap))));
          child.tell(swap);
        });

    until(() -> seen.size() == 4);
    assertThat(seen).containsOnly("null");
  }

  @ParameterizedTest
  @MethodSource("io.drl.vertx.AwakeTest#threadingModels")
  void startAndStopRunOnTheBaseContextAndReceiveOnADuplicate(SpawnOptions options) {
    List<String> seen = new CopyOnWriteArrayList<>();
    ScriptedActor.Step note =
        me -> {
          ContextInternal now = ContextInternal.current();
          seen.add(
              now.equals(me.context) ? "base" : "duplicate " + now.unwrap().equals(me.context));
          return Future.succeededFuture();
        };
    ScriptedActor verticle = ScriptedActor.starting(note);
    verticle.onStop = note;
    ActorRef<Object> actor = system.spawn(options, () -> verticle);
    actor.tell(script(note::run));
    actor.release();

    until(() -> seen.size() == 3);
    assertThat(seen).containsExactly("base", "duplicate true", "base");
  }

  @Test
  void eachEventOfAStreamHasLocalsOfItsOwn() {
    List<String> seen = new CopyOnWriteArrayList<>();
    Promise<Void> listening = Promise.promise();
    vertx.runOnContext(
        go -> {
          for (ReadStream<?> stream : List.of(system.stops(), system.deadLetters())) {
            stream.handler(event -> seen.add(swapTenant()));
          }
          listening.complete();
        });
    await(listening.future());
    for (int i = 0; i < 2; i++) {
      ActorRef<Object> actor = system.spawn(ScriptedActor::new);
      Future<StopCause> stopped = actor.stopped();
      actor.tell(script(ScriptedActor::stopSelf));
      await(stopped);
      actor.tell("too late");
    }

    until(() -> seen.size() == 4);
    assertThat(seen).containsOnly("null");
  }
}
