package io.drl.vertx.compatibility;

import static io.drl.vertx.compatibility.ReleasedNames.until;
import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.AsyncActorVerticle;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.json.JsonObject;
import java.util.stream.IntStream;

/** An actor that stays on its first message until it is closed, while others wait. */
final class Stalled implements AutoCloseable {
  private final Promise<Void> gate = Promise.promise();
  private final ActorRef<Integer> actor;
  private final int waiting;

  private final class Gated extends AsyncActorVerticle<Integer> {
    @Override
    protected Future<?> handle(Integer message) {
      return gate.future();
    }
  }

  Stalled(ActorSystem system, int waiting) {
    this.waiting = waiting;
    actor = system.spawn(Gated::new);
    IntStream.rangeClosed(0, waiting).forEach(actor::tell);
    until(
        () ->
            system.longestMailboxes(1).await().stream()
                .anyMatch(it -> it.getInteger("waiting") == waiting));
  }

  void assertListedAs(JsonObject mailbox) {
    assertThat(mailbox.getMap())
        .containsEntry("address", actor.address())
        .containsEntry("type", Gated.class.getName());
    assertThat(mailbox.getInteger("waiting")).isEqualTo(waiting);
  }

  @Override
  public void close() {
    gate.complete();
    actor.release();
  }
}
