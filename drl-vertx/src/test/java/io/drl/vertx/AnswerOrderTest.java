package io.drl.vertx;

import static io.drl.vertx.ScriptedActor.script;
import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.ScriptedActor.With;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.ThreadingModel;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Where an answer stands among the messages that its sender sent to the asker. */
class AnswerOrderTest extends OneInstance {
  private static final String MODELS = "io.drl.vertx.AwakeTest#threadingModels";
  private static final SpawnOptions VIRTUAL =
      new SpawnOptions().setThreadingModel(ThreadingModel.VIRTUAL_THREAD);
  private static final int ROUNDS = 200;

  private final List<Object> seen = new CopyOnWriteArrayList<>();

  @ParameterizedTest
  @MethodSource(MODELS)
  void answersAndMessagesFromOneSenderArriveInTheOrderSent(SpawnOptions options) {
    Future<StopCause> stopped =
        launch(
            options,
            me -> {
              ActorRef<Object> server = me.spawn(SPREAD, ScriptedActor::new);
              for (int round = 0; round < ROUNDS; round++) {
                askBetweenMessages(me, server, 3 * round).onSuccess(seen::add);
              }
            });

    await(stopped);

    assertThat(seen).isEqualTo(IntStream.range(0, 3 * ROUNDS).boxed().toList());
  }

  @Test
  void anAnswerWaitsWhileAWorkerIsBusy() {
    CompletableFuture<Void> sent = new CompletableFuture<>();
    Future<StopCause> stopped =
        launch(
            new SpawnOptions().setThreadingModel(ThreadingModel.WORKER),
            me -> {
              askBetweenMessages(me, me.spawn(ScriptedActor::new), 0).onSuccess(seen::add);
              sent.join();
            });
    // The script, which has not returned, and the messages on both sides of the answer.
    until(() -> system.statistics().getMailboxBacklog() >= 3);

    sent.complete(null);

    await(stopped);
    assertThat(seen).containsExactly(0, 1, 2);
  }

  @ParameterizedTest
  @MethodSource(MODELS)
  void anAnswerThatStartWaitsForOvertakesTheMailbox(SpawnOptions options) {
    ActorRef<Object> actor =
        system.spawn(
            options,
            () ->
                ScriptedActor.starting(
                    me ->
                        askBetweenMessages(me, me.spawn(ScriptedActor::new), 0)
                            .onSuccess(seen::add)));
    Future<StopCause> stopped = actor.stopped();
    actor.release();

    assertThat(await(stopped)).isEqualTo(StopCause.COLLECTED);

    assertThat(seen).containsExactly(1, 0, 2);
  }

  @Test
  @EnabledForJreRange(min = JRE.JAVA_21)
  void anAnswerThatReceiveAwaitsOvertakesTheMailbox() {
    await(
        launch(
            VIRTUAL,
            me -> {
              ActorRef<Object> server = me.spawn(ScriptedActor::new);
              seen.add(askBetweenMessages(me, server, 0).await());
              seen.add(askBetweenMessages(me, server, 3).await());
            }));

    assertThat(seen).containsExactly(1, 4, 0, 2, 3, 5);
  }

  @Test
  @EnabledForJreRange(min = JRE.JAVA_21)
  void aMessageMayAwaitAnAnswerThatIsQueuedBehindIt() {
    await(
        launch(
            VIRTUAL,
            me -> {
              ActorRef<Object> self = me.self();
              Future<Object> answer =
                  me.<Object>spawn(ScriptedActor::new)
                      .ask(
                          replyTo ->
                              new With(
                                  List.of(self, replyTo),
                                  server -> {
                                    List<ActorRef<Object>> refs = lastRefs(server);
                                    refs.get(0)
                                        .tell(
                                            script(
                                                asker ->
                                                    seen.add(
                                                        ((Future<?>) asker.kept.get(0)).await())));
                                    refs.get(1).tell("answer");
                                  }));
              me.kept.add(answer);
            }));

    assertThat(seen).containsExactly("answer");
  }

  @Test
  void aWorkerThatStopsWithAnAnswerInItsMailboxEndsTheAsk() {
    CompletableFuture<Void> sent = new CompletableFuture<>();
    Promise<Object> answer = Promise.promise();
    Future<StopCause> stopped =
        launch(
            new SpawnOptions().setThreadingModel(ThreadingModel.WORKER),
            me -> {
              askBetweenMessages(me, me.spawn(ScriptedActor::new), 0).onComplete(answer);
              sent.join();
              me.stopSelf();
            });
    until(() -> system.statistics().getMailboxBacklog() >= 3);

    sent.complete(null);

    assertThat(await(stopped)).isEqualTo(StopCause.STOPPED);
    until(answer.future()::isComplete);
    assertThat(seen).isEmpty();
    untilLive(0);
  }

  /** Has the server send the asker a number, answer with the next and send the one after that. */
  private Future<Object> askBetweenMessages(ScriptedActor me, ActorRef<Object> server, int first) {
    return server.ask(
        replyTo ->
            new With(
                List.of(me.self(), replyTo),
                it -> {
                  List<ActorRef<Object>> refs = lastRefs(it);
                  refs.get(0).tell(script(asker -> seen.add(first)));
                  refs.get(1).tell(first + 1);
                  refs.get(0).tell(script(asker -> seen.add(first + 2)));
                }));
  }

  @SuppressWarnings("unchecked")
  private static List<ActorRef<Object>> lastRefs(ScriptedActor server) {
    return (List<ActorRef<Object>>) server.kept.get(server.kept.size() - 1);
  }
}
