package io.drl.vertx.cluster;

import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.ActorVerticle;
import java.util.ArrayList;
import java.util.List;

/** An actor that does as it is told. Its spawn argument is the references that it starts with. */
final class CommandActor extends ActorVerticle<CommandActor.Command> {
  static final String TYPE = "command";

  sealed interface Command {}

  record Keep(ActorRef<Command> other) implements Command {}

  record Forget() implements Command {}

  /** Passed along the first kept reference so many times; answered with the last node's name. */
  record Relay(int hops, ActorRef<String> replyTo) implements Command {}

  /** Answered with the first kept reference. */
  record Reveal(ActorRef<ActorRef<Command>> replyTo) implements Command {}

  record Item(int number, byte[] filler) implements Command {}

  /** Answered with how many items came, or -1 if one came out of turn. */
  record Count(ActorRef<Integer> replyTo) implements Command {}

  /** Never answered, and never released. */
  record Hang(ActorRef<String> replyTo) implements Command {}

  record Wrapped(Object content) implements Command {}

  record Quit() implements Command {}

  private final List<ActorRef<Command>> kept;
  private final List<Hang> hanging = new ArrayList<>();
  private int items;

  CommandActor(List<ActorRef<Command>> kept) {
    this.kept = new ArrayList<>(kept);
  }

  static ActorSystem install(ActorSystem system) {
    return system.registerMessageType(Command.class).registerActorType(TYPE, CommandActor::new);
  }

  @Override
  protected void receive(Command command) {
    if (command instanceof Keep keep) {
      kept.add(keep.other);
    } else if (command instanceof Forget) {
      kept.forEach(ActorRef::release);
      kept.clear();
    } else if (command instanceof Relay relay && relay.hops == 0) {
      relay.replyTo.tell(ActorSystem.of(vertx).nodeName());
    } else if (command instanceof Relay relay) {
      kept.get(0).tell(new Relay(relay.hops - 1, relay.replyTo));
      relay.replyTo.release();
    } else if (command instanceof Reveal reveal) {
      reveal.replyTo.tell(kept.get(0));
    } else if (command instanceof Item item) {
      items = item.number == items ? items + 1 : -1;
    } else if (command instanceof Count count) {
      count.replyTo.tell(items);
    } else if (command instanceof Hang hang) {
      hanging.add(hang);
    } else if (command instanceof Quit) {
      stopSelf();
    }
  }
}
