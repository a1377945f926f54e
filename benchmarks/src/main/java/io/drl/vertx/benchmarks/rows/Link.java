package io.drl.vertx.benchmarks.rows;

import io.drl.vertx.Actor;
import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.ActorVerticle;
import io.drl.vertx.SpawnOptions;
import java.util.function.Function;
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
    return ring(system, options, size, Link::new);
  }

  static ActorRef<Next> ring(
      ActorSystem system,
      SpawnOptions options,
      int size,
      Function<ActorRef<Next>, ActorVerticle<Next>> factory) {
    ActorRef<Next> first = system.spawn(options, Link::new);
    ActorRef<Next> last = system.spawn(options, factory, first);
    for (int made = 2; made < size; made++) {
      ActorRef<Next> previous = last;
      last = system.spawn(options, factory, previous);
      previous.release();
    }
    first.tell(new Next(last));
    last.release();
    return first;
  }

  /** The same as an {@link Actor}, for any place in a ring but the first. */
  static final class AsActor extends Actor<Next> {
    @SuppressWarnings("UnusedVariable")
    private ActorRef<Next> next;

    AsActor(ActorRef<Next> next) {
      this.next = next;
    }

    @Override
    protected void receive(Next message) {
      next = message.link();
    }
  }
}
