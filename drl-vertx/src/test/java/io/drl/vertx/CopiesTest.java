package io.drl.vertx;

import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.impl.protocol.KnowledgeSet;
import io.drl.vertx.impl.system.RetainedFacts;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** An owner's copies of one reference share a refob, and each still keeps the target by itself. */
class CopiesTest extends OneInstance {
  enum End {
    RELEASE,
    FORGET
  }

  static Stream<Arguments> orders() {
    return Stream.of(End.values())
        .flatMap(end -> IntStream.range(0, 4).mapToObj(kept -> Arguments.of(end, kept)));
  }

  @ParameterizedTest
  @MethodSource("orders")
  void theCopyThatIsKeptKeepsTheTarget(End others, int kept) {
    ActorRef<Object> target = system.spawn(ScriptedActor::new);
    ActorRef<Object> owner = system.spawn(ScriptedActor::new);
    for (int i = 0; i < 4; i++) {
      owner.tell(target);
      assertLiveAfterCollecting(2);
    }
    target.release();

    for (int i = 0; i < 4; i++) {
      if (i != kept) {
        end(owner, i, others);
        assertLiveAfterCollecting(2);
      }
    }
    Promise<String> answer = Promise.promise();
    owner.tell(
        ScriptedActor.script(me -> me.ref(kept).ask(ScriptedActor.Ping::new).onComplete(answer)));
    assertThat(await(answer.future())).isEqualTo("pong");

    // The released copies are still in a field, and must not hide that this one is forgotten.
    end(owner, kept, End.FORGET);
    assertLiveAfterCollecting(1);
    owner.release();
  }

  private static void end(ActorRef<Object> owner, int copy, End end) {
    owner.tell(
        ScriptedActor.script(
            me -> {
              if (end == End.RELEASE) {
                me.ref(copy).release();
              } else {
                me.kept.set(copy, "forgotten");
              }
            }));
  }

  @Test
  void aReleasedCopyIsUnusableThoughAnotherIsKept() {
    assertThat(
            thrownIn(
                me -> {
                  ActorRef<Object> child = me.spawn(ScriptedActor::new);
                  me.self()
                      .tell(
                          new ScriptedActor.With(
                              child,
                              again -> {
                                again.ref(0).release();
                                child.tell("still works");
                                again.ref(0).tell("does not");
                              }));
                }))
        .hasMessageContaining("after release()");
    untilLive(0);
    assertThat(system.statistics().getDeadLetters()).isZero();
  }

  @Test
  void manyCopiesLeaveTheFactsOfOne() {
    ActorRef<Object> target = system.spawn(ScriptedActor::new);
    ActorRef<Object> owner = system.spawn(ScriptedActor::new);
    owner.tell(target);
    long one = RetainedFacts.of(system);

    for (int i = 0; i < 10_000; i++) {
      owner.tell(target);
    }

    // The sender and the target may each have a batch of facts that is yet to be settled.
    assertThat(RetainedFacts.of(system)).isLessThan(one + 2 * KnowledgeSet.INFO_THRESHOLD);
    target.release();
    owner.release();
  }

  @Test
  void copiesAreMergedAmongManyOtherReferences() {
    ActorRef<Object> owner = system.spawn(ScriptedActor::new);
    List<ActorRef<Object>> targets =
        Stream.generate(() -> system.<Object>spawn(ScriptedActor::new)).limit(50).toList();
    targets.forEach(owner::tell);
    targets.forEach(owner::tell);
    targets.forEach(ActorRef::release);
    // A fact at each end and a snapshot for each target; unmerged copies would add two more.
    assertThat(RetainedFacts.of(system)).isLessThan(4 * 50);

    owner.tell(
        ScriptedActor.script(me -> IntStream.range(0, 99).forEach(i -> me.ref(i).release())));
    untilLive(2);
    assertLiveAfterCollecting(2);
    owner.release();
  }

  @Test
  void twoThreadsThatReleaseOneOutsideCopyLeaveTheOther() {
    ActorRef<Object> kept = system.spawn(ScriptedActor::new);
    List<ActorRef<Object>> copies = Stream.generate(kept::share).limit(20_000).toList();
    CompletableFuture<Void> other =
        CompletableFuture.runAsync(() -> copies.forEach(ActorRef::release));
    copies.forEach(ActorRef::release);
    other.join();

    assertLiveAfterCollecting(1);
    assertThat(await(kept.ask(ScriptedActor.Ping::new))).isEqualTo("pong");
  }

  @Test
  void aForgottenReferenceIsFoundUnaskedAndCounted() {
    Future<StopCause> stopped = system.spawn(ScriptedActor::new).stopped();

    assertThat(await(stopped)).isEqualTo(StopCause.COLLECTED);
    assertThat(system.statistics().getForgottenReferences()).isEqualTo(1);
  }

  @Test
  void whyAliveSaysThatAReferenceMayBeForgotten() {
    ActorRef<Object> actor = system.spawn(ScriptedActor::new);
    assertThat(await(system.whyAlive(actor.address())).detail())
        .contains("may merely be forgotten");
    actor.release();
  }
}
