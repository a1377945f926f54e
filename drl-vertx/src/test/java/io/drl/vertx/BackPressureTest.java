package io.drl.vertx;

import static io.drl.vertx.ScriptedActor.script;
import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.ScriptedActor.Ping;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Handler;
import io.vertx.core.Promise;
import io.vertx.core.ThreadingModel;
import io.vertx.core.Vertx;
import io.vertx.core.internal.ContextInternal;
import io.vertx.core.streams.ReadStream;
import io.vertx.core.streams.WriteStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class BackPressureTest extends OneInstance {
  private final Promise<Void> gate = Promise.promise();
  private final AtomicInteger handled = new AtomicInteger();

  /** Counts messages, and ends none before the gate opens. */
  private final class Gated extends AsyncActorVerticle<Object> {
    @Override
    protected Future<?> handle(Object message) {
      handled.incrementAndGet();
      if (message.equals("quit")) {
        stopSelf();
      }
      return gate.future();
    }
  }

  /** Counts up for as long as it is not paused, and notes how far it ever was ahead. */
  private final class Numbers implements ReadStream<Object> {
    private final int total;
    private int next;
    private int mostAhead;
    private boolean paused = true;
    private Handler<Object> handler;
    private Handler<Void> end;

    Numbers(int total) {
      this.total = total;
    }

    @Override
    public ReadStream<Object> exceptionHandler(Handler<Throwable> ignored) {
      return this;
    }

    @Override
    public ReadStream<Object> handler(Handler<Object> next) {
      handler = next;
      return this;
    }

    @Override
    public ReadStream<Object> endHandler(Handler<Void> next) {
      end = next;
      return this;
    }

    @Override
    public ReadStream<Object> pause() {
      paused = true;
      return this;
    }

    @Override
    public ReadStream<Object> fetch(long amount) {
      return resume();
    }

    @Override
    public ReadStream<Object> resume() {
      for (paused = false; !paused && next < total && handler != null; ) {
        mostAhead = Math.max(mostAhead, ++next - handled.get());
        handler.handle(next);
      }
      if (next == total && end != null) {
        next++;
        end.handle(null);
      }
      return this;
    }
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void aPipeStaysWithinItsWindowAndEndsWhenAllIsHandled(ThreadingModel model) {
    gate.complete();
    for (int capacity : List.of(0, 3)) {
      handled.set(0);
      Numbers numbers = new Numbers(5_000);
      Promise<Integer> atEnd = Promise.promise();
      launch(
          on(model),
          me -> {
            ActorRef<Object> sink = me.spawn(on(model).setMailboxCapacity(capacity), Gated::new);
            me.hold(numbers.pipeTo(sink.writeStream()))
                .map(done -> handled.get())
                .onComplete(atEnd);
            sink.release();
          });

      assertThat(await(atEnd.future())).isEqualTo(5_000);
      assertThat(numbers.mostAhead).isLessThanOrEqualTo(capacity == 0 ? 1_024 : capacity);
      untilLive(0);
    }
    assertThat(system.statistics().getDeadLetters()).isZero();
  }

  @Test
  void pendingWritesKeepTheWriterAwake() {
    List<Boolean> written = new CopyOnWriteArrayList<>();
    launch(
        me -> {
          WriteStream<Object> stream = me.spawn(Gated::new).writeStream();
          for (int i = 0; i < 3; i++) {
            stream.write(i).onComplete(done -> written.add(done.succeeded()));
          }
        });
    until(() -> handled.get() == 1);
    assertLiveAfterCollecting(2);
    assertThat(written).isEmpty();

    gate.complete();

    untilLive(0);
    assertThat(written).containsExactly(true, true, true);
  }

  @Test
  void writesFailWhenTheTargetStops() {
    gate.complete();
    WriteStream<Object> stream = system.spawn(Gated::new).writeStream();
    await(stream.write("first"));
    stream.write("quit");

    assertThat(failureOf(stream.write("late"))).isInstanceOf(NoReplyException.class);
    assertThat(failureOf(stream.end())).isInstanceOf(NoReplyException.class);
    assertThat(failureOf(stream.write("ended"))).hasMessageContaining("has been ended");
    assertThat(system.statistics().getDeadLetters()).isOne();
  }

  @Test
  void aMessageThatCannotBeSentReachesTheExceptionHandlerToo() {
    List<Throwable> failures = new CopyOnWriteArrayList<>();
    ActorRef<Object> released = system.spawn(Gated::new);
    released.release();
    WriteStream<Object> stream =
        system.spawn(Gated::new).writeStream().exceptionHandler(failures::add);

    assertThat(failureOf(stream.write(released))).isIn(failures).hasMessageContaining("release()");
  }

  @Test
  void largeMessagesFillTheQueueSooner() {
    WriteStream<Object> stream = system.spawn(Gated::new).writeStream();
    int count = 0;
    for (; !stream.writeQueueFull(); count++) {
      stream.write(new byte[1 << 20]);
    }

    assertThat(count).isEqualTo(4);
    gate.complete();
    await(stream.end());
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void whatDoesNotFitIsADeadLetterAndFailsAtOnce(ThreadingModel model) {
    List<DeadLetter> letters = new CopyOnWriteArrayList<>();
    system.deadLetters().handler(letters::add);
    ActorRef<Object> carried = system.spawn(ScriptedActor::new);
    ActorRef<Object> actor = system.spawn(on(model).setMailboxCapacity(2), Gated::new);
    actor.tell("in hand");
    until(() -> handled.get() == 1);
    WriteStream<Object> stream = actor.writeStream();

    actor.tell("one");
    Future<Void> fits = stream.write("two");
    actor.tell(List.of(carried));
    carried.release();

    assertThat(failureOf(actor.ask(Ping::new))).hasMessageContaining("mailboxCapacity of 2");
    assertThat(failureOf(stream.write("three"))).hasMessageContaining("mailboxCapacity");
    untilLive(1);
    until(() -> letters.size() == 3);
    assertThat(letters).allMatch(letter -> letter.reason().contains("is full"));
    assertThat(await(system.longestMailboxes(5)))
        .singleElement()
        .returns(2, json -> json.getInteger("waiting"));
    gate.complete();
    await(fits);
    assertThat(handled).hasValue(3);
  }

  @Test
  void aBurstToAPlainEventLoopActorMeetsItsCapacity() {
    launch(
        me -> {
          ActorRef<Object> sink =
              me.spawn(new SpawnOptions().setMailboxCapacity(10), ScriptedActor::new);
          for (int i = 0; i < 100; i++) {
            sink.tell(script(its -> handled.incrementAndGet()));
          }
        });

    untilLive(0);
    assertThat(handled).hasValue(10);
    assertThat(system.statistics().getDeadLetters()).isEqualTo(90);
  }

  @Test
  void aBacklogThatKeepsGrowingIsLoggedOnceByName() {
    List<String> warnings = new CopyOnWriteArrayList<>();
    java.util.logging.Logger log = java.util.logging.Logger.getLogger("io.drl.vertx");
    log.setFilter(
        entry ->
            !entry.getMessage().contains("keeps growing") || !warnings.add(entry.getMessage()));
    try {
      ActorRef<Object> actor = system.spawn(Gated::new);
      until(
          () -> {
            for (int i = 0; i < 200; i++) {
              actor.tell(i);
            }
            return !warnings.isEmpty();
          });
      gate.complete();
      actor.release();
      untilLive(0);

      assertThat(warnings)
          .singleElement()
          .asString()
          .contains(Gated.class.getName(), actor.address());
    } finally {
      log.setFilter(null);
    }
  }

  @Test
  void amongSeveralWritersExactlyTheRefusedWritesFail() {
    Set<Object> received = ConcurrentHashMap.newKeySet();
    ActorRef<Object> sink =
        system.spawn(
            new SpawnOptions().setMailboxCapacity(1),
            () ->
                new ActorVerticle<Object>() {
                  @Override
                  protected void receive(Object message) {
                    received.add(message);
                  }
                });
    Map<Object, Future<Void>> writes = new ConcurrentHashMap<>();
    List<Future<?>> writers = new ArrayList<>();
    for (String name : List.of("a", "b", "c")) {
      WriteStream<Object> stream = sink.writeStream();
      writers.add(
          vertx.executeBlocking(
              () -> {
                for (int i = 0; i < 5_000; i++) {
                  writes.put(name + i, stream.write(name + i));
                }
                return null;
              },
              false));
    }
    await(Future.all(writers));
    until(() -> writes.values().stream().allMatch(Future::isComplete));

    assertThat(received.size()).isBetween(1, writes.size() - 1);
    assertThat(writes.keySet())
        .filteredOn(message -> writes.get(message).succeeded() != received.contains(message))
        .isEmpty();
  }

  @Test
  void eachWriteCompletesOnTheContextThatMadeIt() {
    ActorRef<Object> sink = system.spawn(Gated::new);
    WriteStream<Object> stream = sink.writeStream();
    List<Boolean> sameContext = new CopyOnWriteArrayList<>();
    AtomicInteger written = new AtomicInteger();
    for (int i = 0; i < 4; i++) {
      Context caller = ((ContextInternal) vertx.getOrCreateContext()).duplicate();
      caller.runOnContext(
          started -> {
            stream.write("x").onComplete(done -> sameContext.add(Vertx.currentContext() == caller));
            written.incrementAndGet();
          });
    }
    until(() -> written.get() == 4);
    gate.complete();

    until(() -> sameContext.size() == 4);
    assertThat(sameContext).containsOnly(true);
  }
}
