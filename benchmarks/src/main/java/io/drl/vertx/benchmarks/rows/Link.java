package io.drl.vertx.benchmarks.rows;

import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.ActorVerticle;
import io.drl.vertx.SpawnOptions;
import org.jspecify.annotations.Nullable;

/** An idle actor that keeps one other alive. Owned by its event loop. */
public final class Link extends ActorVerticle<Link.Next> {
  /** Names the actor to keep. */
  public record Next(ActorRef<Next> link) {}

  /** Never read: it keeps the JVM from finding the reference unreachable and releasing it. */
  @SuppressWarnings("UnusedVariable")
  private @Nullable ActorRef<Next> next;

  public Link() {}

  public Link(ActorRef<Next> next) {
    this.next = next;
  }

  @Override
  protected void receive(Next message) {
    next = message.link();
  }

  /** Makes a ring, inside or outside an actor, and returns the only reference into it. */
  public static ActorRef<Next> ring(ActorSystem system, SpawnOptions options, int size) {
    ActorRef<Next> first = system.spawn(options, Link::new);
    ActorRef<Next> last = system.spawn(options, Link::new, first);
    for (int made = 2; made < size; made++) {
      ActorRef<Next> previous = last;
      last = system.spawn(options, Link::new, previous);
      previous.release();
    }
    first.tell(new Next(last));
    last.release();
    return first;
  }
}
