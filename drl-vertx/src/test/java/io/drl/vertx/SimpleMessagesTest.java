package io.drl.vertx;

import static io.drl.vertx.ScriptedActor.script;
import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;

/** Messages within one loop that have at most one reference, which take a shorter way. */
class SimpleMessagesTest extends OneInstance {
  private static final SpawnOptions LOCAL = new SpawnOptions().setPlacement(Placement.LOCAL);

  private record Introduce(int number, ActorRef<Object> other) {}

  /** Its second construction, which is the receiver's copy, releases the sender's reference. */
  private record Sabotaged(Holder original, ActorRef<Object> other) {
    Sabotaged {
      original.action.run();
      original.action = other::release;
    }
  }

  private static final class Holder {
    private Runnable action = () -> {};
  }

  private final List<Object> log = new CopyOnWriteArrayList<>();

  /** Logs each introduction, and uses and releases its reference. Fails on anything else. */
  private final class Greeter extends ActorVerticle<Object> {
    private final Future<?> started;

    Greeter(Future<?> started) {
      this.started = started;
    }

    @Override
    public Future<?> start() {
      return started;
    }

    @Override
    protected void receive(Object message) {
      Introduce introduce = (Introduce) message;
      introduce.other().tell(script(other -> log.add(introduce.number())));
      introduce.other().release();
    }
  }

  private static void introduce(ScriptedActor me, ActorRef<Object> greeter, int number) {
    ActorRef<Object> other = me.spawn(LOCAL, ScriptedActor::new);
    greeter.tell(new Introduce(number, other));
    other.release();
  }

  @Test
  void theReferenceKeepsItsTargetWhileTheMessageWaitsInAMailbox() {
    Promise<Void> started = Promise.promise();
    await(launch(me -> introduce(me, me.spawn(LOCAL, () -> new Greeter(started.future())), 1)));
    assertLiveAfterCollecting(2);

    started.complete();

    untilLive(0);
    assertThat(log).containsExactly(1);
  }

  @Test
  void theReferenceInAWaitingMessageSurvivesARestart() {
    SpawnOptions restarting =
        new SpawnOptions().setPlacement(Placement.LOCAL).setOnFailure(FailurePolicy.RESTART);
    launch(
        me -> {
          ActorRef<Object> greeter =
              me.spawn(restarting, () -> new Greeter(Future.succeededFuture()));
          introduce(me, greeter, 1);
          greeter.tell("no introduction");
          introduce(me, greeter, 2);
        });

    assertThat(takeError()).isInstanceOf(ClassCastException.class);
    untilLive(0);
    assertThat(log).containsExactly(1, 2);
  }

  @Test
  void aDeadLetterReleasesTheReference() {
    launch(
        me -> {
          ActorRef<Object> quitter = me.spawn(LOCAL, ScriptedActor::new);
          quitter.tell(script(ScriptedActor::stopSelf));
          introduce(me, quitter, 1);
        });

    until(() -> system.statistics().getDeadLetters() == 1);
    untilLive(0);
  }

  @Test
  void aReleasedReferenceIsRefused() {
    Throwable thrown =
        thrownIn(
            me -> {
              ActorRef<Object> other = me.spawn(LOCAL, ScriptedActor::new);
              other.release();
              me.spawn(LOCAL, ScriptedActor::new).tell(new Introduce(1, other));
            });

    assertThat(thrown)
        .hasMessageContaining("field 'other'")
        .hasMessageContaining("after release()");
    untilLive(0);
  }

  @Test
  void soIsOneThatTheRecordsConstructorReleases() {
    Throwable thrown =
        thrownIn(
            me ->
                me.spawn(LOCAL, ScriptedActor::new)
                    .tell(new Sabotaged(new Holder(), me.spawn(LOCAL, ScriptedActor::new))));

    assertThat(thrown).hasMessageContaining("after release()");
    untilLive(0);
  }

  @Test
  void anotherActorOfTheLoopCannotUseAHandle() {
    Throwable thrown =
        thrownIn(
            me -> {
              ActorRef<Object> child = me.spawn(LOCAL, ScriptedActor::new);
              Promise<Void> tried = Promise.promise();
              me.hold(tried.future());
              child.tell(
                  script(
                      other -> {
                        tried.complete();
                        child.tell("borrowed");
                      }));
            });

    assertThat(thrown).isInstanceOf(IllegalStateException.class);
    untilLive(0);
  }
}
