package io.drl.vertx;

import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.ScriptedActor.Ping;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeoutException;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** An ask that times out says what held it up. */
class AskTimeoutsTest extends OneInstance {
  private static final long TIMEOUT = 1_500;

  /** Goes to each of some actors in turn, and each waits for the next. */
  record Chain(List<ActorRef<Chain>> rest, ActorRef<String> replyTo) {}

  private static final class Link extends Actor<Chain> {
    @Override
    protected void receive(Chain chain) {
      finishFirst(
          chain.rest.isEmpty()
              ? Promise.promise().future()
              : chain
                  .rest
                  .get(0)
                  .<String>ask(
                      replyTo -> new Chain(chain.rest.subList(1, chain.rest.size()), replyTo), 0)
                  .otherwiseEmpty());
    }
  }

  @Override
  DrlOptions options() {
    return new DrlOptions().setStopTimeout(50).setAskTimeout(TIMEOUT);
  }

  private Throwable timeoutOf(List<ActorRef<Chain>> actors) {
    Throwable failure =
        failureOf(
            actors
                .get(0)
                .<String>ask(replyTo -> new Chain(actors.subList(1, actors.size()), replyTo)));
    assertThat(failure).isInstanceOf(TimeoutException.class);
    await(system.close());
    errors.removeIf(TimeoutException.class::isInstance);
    return failure;
  }

  @Test
  void aCycleIsNamed() {
    system.registerKeyedType("link", new KeyOptions(), key -> new Link());
    ActorRef<Chain> first = system.spawn(SPREAD, Link::new);
    ActorRef<Chain> second = system.spawn(SPREAD, Link::new);
    assertThat(timeoutOf(List.of(first, system.keyRef("link", "k"), second, first)))
        .hasMessageContainingAll("cycle of asks", second.address());
  }

  @Test
  void aChainThatEndsInAStuckMessageIsNoCycle() {
    ActorRef<Chain> last = system.spawn(SPREAD, Link::new);
    assertThat(timeoutOf(List.of(system.spawn(SPREAD, Link::new), last)))
        .hasMessageContaining(last.address() + " has been handling a " + Chain.class.getName())
        .hasMessageNotContaining("cycle");
  }

  @Test
  void anActorThatOnlyKeepsTheReplyReferenceIsNotBlamed() {
    assertThat(failureOf(system.spawn(ScriptedActor::new).ask(replyTo -> replyTo, 100)))
        .hasMessageEndingWith("within 100 ms.");
  }

  @Test
  void asksWithTheDefaultTimeoutExpireOnTimeAroundOnesThatAreAnswered() {
    ActorRef<Object> actor = system.spawn(ScriptedActor::new);
    for (int round = 0; round < 2; round++) {
      long began = System.nanoTime();
      await(actor.ask(Ping::new));
      Future<String> first = actor.ask(replyTo -> replyTo);
      await(actor.ask(Ping::new));
      Future<String> second = actor.ask(replyTo -> replyTo);
      assertThat(failureOf(first)).isInstanceOf(TimeoutException.class);
      assertThat(Duration.ofNanos(System.nanoTime() - began))
          .isGreaterThanOrEqualTo(Duration.ofMillis(TIMEOUT - 1));
      assertThat(failureOf(second)).isInstanceOf(TimeoutException.class);
    }
  }

  @Test
  @Tag("slow")
  void aMessageThatHoldsItsActorForAMinuteIsLogged() {
    try (Warnings warnings = new Warnings()) {
      ActorRef<Chain> stuck = system.spawn(Link::new);
      Future<String> never = stuck.ask(replyTo -> new Chain(List.of(), replyTo), 0);
      Awaitility.await()
          .atMost(Duration.ofMinutes(2))
          .until(() -> !warnings.containing(stuck.address()).isEmpty());
      assertThat(warnings.containing(stuck.address()))
          .singleElement()
          .asString()
          .containsPattern("handling a .*Chain for \\d{5,} ms");
      await(system.close());
      assertThat(failureOf(never)).isInstanceOf(NoReplyException.class);
      errors.removeIf(TimeoutException.class::isInstance);
    }
  }
}
