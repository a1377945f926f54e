package io.drl.vertx;

import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.AsyncResult;
import io.vertx.core.CompositeFuture;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.ThreadingModel;
import io.vertx.core.Vertx;
import io.vertx.core.internal.ContextInternal;
import io.vertx.core.json.JsonObject;
import io.vertx.core.spi.context.storage.ContextLocal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The context of an Actor, and the futures on it, behave as Vert.x's own. */
class ActorContextTest extends ActorWork {
  private static final ContextLocal<ConcurrentMap<Object, Object>> LOCALS =
      ContextInternal.LOCAL_MAP;

  private static Map<Object, Object> locals() {
    return LOCALS.get(Vertx.currentContext(), ConcurrentHashMap::new);
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void localsFollowOneMessageThroughEveryKindOfWork(ThreadingModel model) {
    List<Object> seen = new CopyOnWriteArrayList<>();
    Callable<Boolean> look = () -> seen.add(locals().get("user"));
    finishes(
        model,
        me -> {
          assertThat(LOCALS.get(Vertx.currentContext())).isNull();
          locals().put("user", "ada");
          me.self().tell(Errand.script(again -> assertThat(locals()).isEmpty()));
          return me.vertx
              .timer(1)
              .compose(due -> me.vertx.executeBlocking(look))
              .compose(
                  done ->
                      me.hold(
                          () -> me.vertx.executeBlocking(look).andThen(stock -> me.requireAwake())))
              .compose(done -> me.hold(CompletableFuture.runAsync(() -> {})))
              .compose(done -> me.spawn(ScriptedActor::new).ask(ScriptedActor.Ping::new))
              .compose(
                  pong ->
                      ((ContextInternal) Vertx.currentContext())
                          .duplicate(true)
                          .executeBlocking(look))
              .map(done -> seen.add(locals().get("user")));
        });
    assertThat(seen).containsExactly("ada", "ada", "ada", "ada");
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void aMessageRunsOnADuplicateOfTheContextOfStart(ThreadingModel model) {
    JsonObject config = JsonObject.of("key", "value");
    ActorRef<Object> errand =
        system.spawn(
            on(model).setConfig(config),
            () ->
                Errand.starting(
                    me -> {
                      assertThat(Vertx.currentContext()).isSameAs(me.context);
                      assertThat(((ContextInternal) me.context).isDuplicate()).isFalse();
                      me.context.put("shared", 1);
                      return Future.succeededFuture();
                    }));
    errand.tell(
        Errand.script(
            me -> {
              ContextInternal current = (ContextInternal) Vertx.currentContext();
              assertThat(current.isDuplicate()).isTrue();
              assertThat(current.unwrap()).isSameAs(me.context);
              assertThat(current.threadingModel()).isEqualTo(model);
              assertThat(current.config()).isEqualTo(config);
              assertThat(current.<Integer>get("shared")).isOne();
              assertThat(vertx.deploymentIDs()).contains(current.deploymentID());
              assertThat(Thread.currentThread().getContextClassLoader())
                  .isSameAs(Errand.class.getClassLoader());
              reached.complete();
            }));
    await(reached.future());
  }

  @SuppressWarnings("TypeParameterUnusedInFormals") // it never returns
  private static <T> T fail() {
    throw new IllegalStateException("planned");
  }

  private static final List<UnaryOperator<Future<String>>> OPERATIONS =
      List.of(
          future -> future.map(text -> text + "!"),
          future -> future.map(text -> fail()),
          future -> future.map("fixed"),
          Future::mapEmpty,
          future -> future.otherwise(Throwable::getMessage),
          future -> future.otherwise(failure -> fail()),
          future -> future.otherwise("fixed"),
          future -> future.compose(text -> Future.succeededFuture(text + "?")),
          future -> future.compose(text -> fail()),
          future -> future.recover(failure -> Future.failedFuture("again")),
          future ->
              future.transform(
                  (AsyncResult<String> outcome) ->
                      Future.succeededFuture("" + outcome.succeeded())),
          future -> future.eventually(() -> Future.failedFuture("ignored")),
          future -> future.eventually(ActorContextTest::fail),
          future -> future.andThen(outcome -> fail()),
          future -> future.expecting(text -> text != null && text.endsWith("!")),
          future -> future.expecting(text -> fail()),
          future -> future.timeout(1, TimeUnit.HOURS));

  /** The outcomes of each pair of operations, on a success and on a failure, sooner and later. */
  private static Future<List<String>> outcomes(ContextInternal context) {
    List<Future<String>> all = new ArrayList<>();
    for (var first : OPERATIONS) {
      for (var second : OPERATIONS) {
        Promise<String> succeeding = context.promise();
        Promise<String> failing = context.promise();
        Stream.of(
                succeeding.future(),
                failing.future(),
                context.succeededFuture("ok"),
                context.<String>failedFuture("no"))
            .forEach(source -> all.add(second.apply(first.apply(source))));
        succeeding.complete("ok");
        failing.fail("no");
      }
    }
    return Future.join(all)
        .transform(
            (AsyncResult<CompositeFuture> ended) ->
                Future.succeededFuture(
                    all.stream().map(each -> each.result() + "/" + each.cause()).toList()));
  }

  @Test
  void derivedFuturesHaveTheOutcomesOfStockOnes() {
    Promise<List<String>> stock = Promise.promise();
    vertx.runOnContext(task -> outcomes(ContextInternal.current()).onComplete(stock));
    assertThat(finishes(ThreadingModel.EVENT_LOOP, me -> outcomes(ContextInternal.current())))
        .isEqualTo(await(stock.future()));
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void aCallbackThatThrowsIsReportedAndTheOthersRun(ThreadingModel model) {
    finishes(
        model,
        me -> me.vertx.timer(20).onSuccess(due -> fail()).onSuccess(due -> reached.complete()));
    assertThat(reached.future().isComplete()).isTrue();
    assertThat(takeError()).hasMessage("planned");
    assertCollected(send(model, me -> me.vertx.timer(20).onSuccess(due -> fail())));
    assertThat(takeError()).hasMessage("planned");
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void theLoserOfARaceKeepsTheActorOnlyUntilItCompletes(ThreadingModel model) {
    Promise<Object> outcome = Promise.promise();
    Future<StopCause> stopped =
        send(model, me -> report(me, Future.any(me.vertx.timer(1), me.hold(atGate())), outcome));
    await(outcome.future());
    assertKeptUntilGate(stopped);
    assertCollected(stopped);
  }
}
