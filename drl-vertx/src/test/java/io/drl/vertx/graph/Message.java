package io.drl.vertx.graph;

import io.drl.vertx.ActorRef;
import io.drl.vertx.StopCause;
import java.util.List;

/** What the actors send. The runtime has a different way for each shape. */
sealed interface Message {
  Letter letter();

  default List<ActorRef<Message>> refs() {
    return List.of();
  }

  record Bare(Letter letter) implements Message {}

  record One(Letter letter, ActorRef<Message> ref) implements Message {
    @Override
    public List<ActorRef<Message>> refs() {
      return List.of(ref);
    }
  }

  record Several(Letter letter, List<ActorRef<Message>> refs) implements Message {}

  record Question(Letter letter, Inquiry inquiry, ActorRef<Message> replyTo) implements Message {}

  /** Nobody sends it, so it has no letter. */
  record Notice(Watches.Watch watch, StopCause cause) implements Message {
    @Override
    public Letter letter() {
      return null;
    }
  }
}
