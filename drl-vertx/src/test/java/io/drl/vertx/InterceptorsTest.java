package io.drl.vertx;

import static io.drl.vertx.ScriptedActor.script;
import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.Handler;
import io.vertx.core.eventbus.DeliveryContext;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Whatever an event-bus interceptor does, local messages, collection and closing go on. */
class InterceptorsTest extends OneInstance {
  private static final int MESSAGES = 20;

  private final RuntimeException refusal = new IllegalStateException("not authorised");
  private final Queue<DeliveryContext<?>> delayed = new ConcurrentLinkedQueue<>();

  enum Habit {
    DROPS,
    THROWS,
    PASSES_ON_LATE,
    PASSES_ON_ANOTHER_THREAD
  }

  static Stream<Arguments> interceptors() {
    return Stream.of(Habit.values())
        .flatMap(habit -> Stream.of(Arguments.of(habit, true), Arguments.of(habit, false)));
  }

  private void intercept(Habit habit, boolean inbound) {
    vertx.exceptionHandler(
        error -> {
          if (!refusal.equals(error)) {
            errors.add(error);
          }
        });
    Handler<DeliveryContext<Object>> interceptor =
        switch (habit) {
          case DROPS -> delivery -> {};
          case THROWS ->
              delivery -> {
                throw refusal;
              };
          case PASSES_ON_LATE -> delayed::add;
          case PASSES_ON_ANOTHER_THREAD -> delivery -> new Thread(delivery::next).start();
        };
    if (inbound) {
      vertx.eventBus().addInboundInterceptor(interceptor);
    } else {
      vertx.eventBus().addOutboundInterceptor(interceptor);
    }
  }

  @ParameterizedTest
  @MethodSource("interceptors")
  void messagesArriveOnceInOrderAndOnTheActorsLoop(Habit habit, boolean inbound) {
    intercept(habit, inbound);
    List<Integer> arrived = new CopyOnWriteArrayList<>();
    Set<Thread> threads = ConcurrentHashMap.newKeySet();
    ActorRef<Object> actor = system.spawn(SPREAD, ScriptedActor::new);
    for (int i = 0; i < MESSAGES; i++) {
      int number = i;
      actor.tell(
          script(
              me -> {
                threads.add(Thread.currentThread());
                arrived.add(number);
              }));
      assertThat(await(actor.<String>ask(ScriptedActor.Ping::new))).isEqualTo("pong");
      for (DeliveryContext<?> late = delayed.poll(); late != null; late = delayed.poll()) {
        late.next();
      }
    }

    assertThat(arrived).isEqualTo(IntStream.range(0, MESSAGES).boxed().toList());
    assertThat(threads).singleElement().asString().contains("vert.x-eventloop");
  }

  /** A cycle needs the aggregator, so this covers snapshots and verdicts. */
  @ParameterizedTest
  @MethodSource("interceptors")
  void aCycleAcrossLoopsIsCollected(Habit habit, boolean inbound) {
    intercept(habit, inbound);
    ScriptedActor.Script ring =
        me -> {
          for (int i = 0; i < 4; i++) {
            me.kept.add(me.spawn(SPREAD, ScriptedActor::holding, me.self()));
          }
        };

    assertThat(await(launch(ring))).isEqualTo(StopCause.COLLECTED);
    untilLive(0);
  }
}
