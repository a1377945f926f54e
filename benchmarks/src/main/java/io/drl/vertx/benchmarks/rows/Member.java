package io.drl.vertx.benchmarks.rows;

import io.drl.vertx.Actor;
import io.drl.vertx.ActorRef;
import java.util.ArrayList;
import java.util.List;

/**
 * An actor that keeps others, and can tick. Each tick messages all that it keeps. Owned by its
 * event loop.
 */
public final class Member extends Actor<Member.Order> {
  /** What a member takes. */
  public sealed interface Order {}

  /** Keeps another member. */
  public record Know(ActorRef<Order> other) implements Order {}

  /** Begins to tick. */
  public record Begin(long periodMillis) implements Order {}

  /** Asks how many messages it has had from the ticks of others. */
  public record Count(ActorRef<Long> replyTo) implements Order {}

  record Tick() implements Order {}

  record Poke() implements Order {}

  private final List<ActorRef<Order>> known = new ArrayList<>(0);
  private long pokes;

  @Override
  protected void receive(Order order) {
    if (order instanceof Tick) {
      known.forEach(other -> other.tell(new Poke()));
    } else if (order instanceof Poke) {
      pokes++;
    } else if (order instanceof Know know) {
      known.add(know.other());
    } else if (order instanceof Begin begin) {
      every(begin.periodMillis(), new Tick());
    } else if (order instanceof Count count) {
      count.replyTo().tell(pokes);
    }
  }
}
