package io.drl.vertx.examples.cluster;

import io.drl.vertx.Actor;
import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.vertx.core.Future;
import org.jspecify.annotations.Nullable;

/** One member of a ring. It never stops itself and never lets go of its neighbour. */
final class Relay extends Actor<Relay.Command> {
  static final String TYPE = "relay";

  sealed interface Command {}

  record Link(ActorRef<Command> next) implements Command {}

  /** Goes so many hops further, and is then answered with the nodes that it has passed. */
  record Token(int hops, String trail, ActorRef<String> replyTo) implements Command {}

  private final String label;
  private @Nullable ActorRef<Command> next;

  Relay(String label) {
    this.label = label;
  }

  @Override
  public Future<?> start() {
    return report("deployed");
  }

  @Override
  protected void receive(Command command) {
    if (command instanceof Link link) {
      next = link.next();
    } else if (command instanceof Token token) {
      String trail = token.trail() + node();
      if (token.hops() == 0 || next == null) {
        token.replyTo().tell(trail);
      } else {
        next.tell(new Token(token.hops() - 1, trail + " -> ", token.replyTo()));
      }
    }
  }

  @Override
  public Future<?> stop() {
    return report(String.valueOf(stopCause()));
  }

  private Future<?> report(String event) {
    System.out.println(
        "  node %s, process %d: %s %s"
            .formatted(node(), ProcessHandle.current().pid(), label, event));
    return Future.succeededFuture();
  }

  private String node() {
    return ActorSystem.of(vertx).nodeName();
  }
}
