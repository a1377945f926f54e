package io.drl.vertx;

import static io.drl.vertx.OneInstance.await;
import static io.drl.vertx.ScriptedActor.script;
import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A stack overflow at each call within a step must leave the count of deferred refobs right. The
 * program is interpreted and has no assertions, since compiled or checked code has other frames.
 */
@Tag("slow")
class DeferredOverflowTest {
  private static final SpawnOptions LOCAL = new SpawnOptions().setPlacement(Placement.LOCAL);

  /** Each gives the stack another length, so that it ends in another call. */
  private static final int OFFSETS = 12;

  @ParameterizedTest
  @ValueSource(strings = {"tell", "release"})
  void noActorIsCollectedEarlyOrKept(String call) throws Exception {
    Process program =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xint",
                "-Xss300k",
                "-cp",
                System.getProperty("java.class.path"),
                DeferredOverflowTest.class.getName(),
                call)
            .redirectErrorStream(true)
            .start();
    String printed = new String(program.getInputStream().readAllBytes(), StandardCharsets.UTF_8);

    assertThat(program.waitFor()).as(printed).isZero();
  }

  public static void main(String[] arguments) {
    Vertx vertx = Vertx.vertx(new VertxOptions().setEventLoopPoolSize(1));
    try {
      ActorSystem system = ActorSystem.of(vertx);
      for (int offset = 0; offset < OFFSETS; offset++) {
        ActorRef<Object> actor = system.spawn(ScriptedActor::new);
        if (arguments[0].equals("tell")) {
          tell(system, actor, offset);
        } else {
          release(system, actor, offset);
        }
        actor.release();
      }
    } finally {
      vertx.close();
    }
  }

  /** With a count too low, a deferred refob would not keep the target. */
  private static void tell(ActorSystem system, ActorRef<Object> actor, int offset) {
    run(actor, me -> me.kept.add(me.spawn(LOCAL, ScriptedActor::new)));
    await(system.collectNow()); // lists the refob
    run(
        actor,
        me -> {
          me.ref(0).tell("loads the classes");
          withLeastStack(offset, () -> me.ref(0).tell("at the edge"));
        });
    Promise<String> answer = Promise.promise();
    run(
        actor,
        me -> {
          ScriptedActor.Script askLater =
              holder ->
                  holder
                      .hold(holder.vertx.timer(1))
                      .compose(later -> holder.ref(0).<String>ask(ScriptedActor.Ping::new))
                      .onComplete(answer);
          me.spawn(LOCAL, ScriptedActor::new).tell(new ScriptedActor.With(me.ref(0), askLater));
          me.ref(0).release();
        });
    assertThat(await(answer.future())).isEqualTo("pong");
  }

  /** With a broken list, the owner's stop would miss the children that it never touched. */
  private static void release(ActorSystem system, ActorRef<Object> actor, int offset) {
    actor.tell(
        script(
            me -> {
              me.spawn(LOCAL, ScriptedActor::new).release();
              for (int i = 0; i < 40; i++) {
                me.kept.add(me.spawn(LOCAL, ScriptedActor::new));
              }
              int[] next = {me.kept.size()};
              withLeastStack(offset, () -> me.ref(Math.max(5, --next[0])).release());
              me.vertx.setTimer(20, handlesHaveAged -> me.stopSelf());
            }));
    await(actor.stopped());
    await(system.collectNow());
    assertThat(system.statistics().getLive()).isZero();
  }

  private static void run(ActorRef<Object> actor, ScriptedActor.Script script) {
    actor.tell(script);
    await(actor.<String>ask(ScriptedActor.Ping::new));
  }

  private static void withLeastStack(int offset, Runnable call) {
    if (offset > 0) {
      withLeastStack(offset - 1, call);
    } else {
      dive(call);
    }
  }

  /** Uses the stack up, and makes the call at each depth on the way back until it fits. */
  @SuppressWarnings("InfiniteRecursion")
  private static void dive(Runnable call) {
    try {
      dive(call);
    } catch (StackOverflowError full) {
      call.run();
    }
  }
}
