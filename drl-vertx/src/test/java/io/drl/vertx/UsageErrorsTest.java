package io.drl.vertx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.json.JsonObject;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

/** Each misuse of a reference fails at once, says what to do, and changes no count. */
class UsageErrorsTest extends OneInstance {

  static final class Capturing extends ScriptedActor {
    final List<ActorRef<Object>> friends;

    Capturing(ActorRef<Object> friend) {
      friends = List.of(friend);
    }
  }

  static final class NoRecord {
    final ActorRef<Object> peer;

    NoRecord(ActorRef<Object> peer) {
      this.peer = peer;
    }
  }

  record Pair(ActorRef<Object> good, Object bad) {}

  @Test
  void anActorsReferenceInAFieldOfANewChild() {
    assertThat(thrownIn(me -> me.spawn(() -> new Capturing(me.self()))))
        .hasMessageContainingAll("Capturing", "'friends'", "spawn argument");
    assertThat(system.statistics().getSpawned()).isEqualTo(1);
  }

  @Test
  void anOutsideReferenceMayBeCapturedAnywhere() {
    ActorRef<Object> target = system.spawn(ScriptedActor::new);
    ActorRef<Object> child = system.spawn(() -> new Capturing(target));
    ScriptedActor.Script forward = me -> ((Capturing) me).friends.get(0).tell(pingOf(me));

    assertThat(await(child.<String>ask(replyTo -> new ScriptedActor.With(replyTo, forward))))
        .isEqualTo("pong");
  }

  @SuppressWarnings("unchecked")
  private static ScriptedActor.Ping pingOf(ScriptedActor me) {
    return new ScriptedActor.Ping((ActorRef<String>) me.kept.get(0));
  }

  @Test
  void aReferenceFieldInAMessageThatIsNoRecord() {
    assertThat(thrownIn(me -> me.self().tell(new NoRecord(me.self()))))
        .hasMessageContainingAll("NoRecord", "'peer'", "record");
  }

  @Test
  void useByAnotherActorOrByOutsideCode() {
    Promise<ActorRef<Object>> leaked = Promise.promise();
    ActorRef<Object> owner = system.spawn(ScriptedActor::new);
    owner.tell(ScriptedActor.script(me -> leaked.complete(me.self())));
    ActorRef<Object> stolen = await(leaked.future());

    assertThatThrownBy(() -> stolen.tell("x")).hasMessageContainingAll("belongs to", "share()");
    assertThatThrownBy(stolen::release).hasMessageContaining("belongs to");
    assertThat(thrownIn(me -> me.self().tell(new Pair(me.self(), stolen))))
        .hasMessageContainingAll("belongs to", "ScriptedActor", "field 'bad' of", "Pair");
    owner.release();
  }

  @Test
  void anActorsReferenceInAJsonObject() {
    Promise<JsonObject> sent = Promise.promise();
    ActorRef<Object> owner = system.spawn(ScriptedActor::new);
    owner.tell(ScriptedActor.script(me -> sent.complete(JsonObject.of("peer", me.self()))));
    ActorRef<?> hidden = (ActorRef<?>) await(sent.future()).getValue("peer");

    assertThat(thrownIn(me -> hidden.share())).hasMessageContainingAll("JsonObject", "records");
    owner.release();
  }

  @Test
  void anUnheldCallbackOfAnActorThatWasCollectedMeanwhile() {
    Promise<Void> work = Promise.promise();
    Promise<Void> outcome = Promise.promise();
    ActorRef<Object> actor = system.spawn(ScriptedActor::new);
    actor.tell(
        ScriptedActor.script(
            me -> {
              ActorRef<Object> self = me.self();
              Future.fromCompletionStage(work.future().toCompletionStage(), me.context)
                  .<Void>map(
                      done -> {
                        self.tell("late");
                        return null;
                      })
                  .onComplete(outcome);
            }));
    Future<StopCause> stopped = actor.stopped();
    actor.release();
    assertThat(await(stopped)).isEqualTo(StopCause.COLLECTED);

    work.complete();

    assertThatThrownBy(() -> await(outcome.future()))
        .hasMessageContainingAll("It was collected", "hold(future)");
  }

  @Test
  void useAfterReleaseChangesNoCount() {
    ActorRef<Object> receiver = system.spawn(ScriptedActor::new);
    ActorRef<Object> good = system.spawn(ScriptedActor::new);
    ActorRef<Object> released = good.share();
    released.release();

    assertThatThrownBy(() -> released.tell("x")).hasMessageContaining("after release()");
    assertThatThrownBy(() -> receiver.tell(new Pair(good, released)))
        .hasMessageContainingAll("after release()", "'bad'");

    good.release();
    receiver.release();
    untilLive(0);
  }

  @Test
  void aConstructorCannotUseItsReferences() {
    ActorRef<Object> target = system.spawn(ScriptedActor::new);
    Function<ActorRef<Object>, ActorVerticle<Object>> eager =
        ref -> {
          ref.tell("too early");
          return new ScriptedActor();
        };

    assertThatThrownBy(() -> system.spawn(eager, target)).hasMessageContaining("start()");
    assertThatThrownBy(() -> new ScriptedActor().self()).hasMessageContaining("start()");

    target.release();
    untilLive(0);
  }

  @Test
  void badArguments() {
    ScriptedActor once = new ScriptedActor();
    ActorRef<Object> actor = system.spawn(() -> once);
    List<Object> loop = new ArrayList<>();
    loop.add(loop);

    assertThatThrownBy(() -> system.spawn(() -> once)).hasMessageContaining("new instance");
    assertThatThrownBy(() -> system.spawn(() -> null)).hasMessageContaining("null");
    assertThatThrownBy(() -> actor.tell(null)).hasMessageContaining("null");
    assertThatThrownBy(() -> actor.tell(loop)).hasMessageContaining("contains itself");
    assertThatThrownBy(() -> actor.ask(ScriptedActor.Ping::new, -1))
        .hasMessageContaining("0 for none");
  }

  @Test
  void aReferenceOfAnotherSystem() {
    ActorRef<Object> old = system.spawn(ScriptedActor::new);
    reopen(new DrlOptions());

    assertThatThrownBy(() -> system.spawn(ScriptedActor::new).tell(old))
        .hasMessageContaining("lookup()");
  }
}
