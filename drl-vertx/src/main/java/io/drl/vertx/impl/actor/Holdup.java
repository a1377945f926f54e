package io.drl.vertx.impl.actor;

import io.drl.vertx.ActorRef;
import io.drl.vertx.codecs.Address;
import io.drl.vertx.impl.life.Phase;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Why one actor does not answer.
 *
 * @param actor its class and address
 * @param state what it does, as the rest of a sentence, or nothing if it takes messages
 * @param asked the actors whose answers hold its next message back
 * @param askedKeys the same for keys
 */
public record Holdup(String actor, String state, List<Address> asked, List<ActorRef<?>> askedKeys) {
  private static final int MOST_ASKED = 8;

  /** Reads an actor of this node, ahead of what is queued on its loop. */
  public static Future<Holdup> of(Node node, Address actor) {
    Promise<Holdup> read = Promise.promise();
    ActorLoop loop = node.loops.of(actor);
    loop.executor.execute(() -> read.complete(read(loop.actorAt(actor))));
    return read.future();
  }

  private static Holdup read(@Nullable ActorCell cell) {
    if (cell == null) {
      return new Holdup("", "", List.of(), List.of());
    }
    Mailbox mailbox = cell.mailbox();
    Mailbox.InHand held = mailbox == null ? null : mailbox.inHand();
    String state =
        held != null
            ? held.describe()
            : cell.life.isRunning() || cell.isStopping()
                ? ""
                : cell.life.is(Phase.STARTING) ? "has not finished its start()" : "is restarting";
    List<Address> asked = new ArrayList<>();
    List<ActorRef<?>> keys = new ArrayList<>();
    for (Object target : state.isEmpty() ? List.of() : cell.askedTargets(MOST_ASKED)) {
      if (target instanceof Address address) {
        asked.add(address);
      } else {
        keys.add((ActorRef<?>) target);
      }
    }
    int waiting = cell.mailboxSize();
    return new Holdup(
        cell.keyed() == null ? cell.toString() : cell.type.name + " for " + cell.keyed().ref(),
        state.isEmpty() || waiting == 0
            ? state
            : state + ", with " + waiting + (waiting == 1 ? " message" : " messages") + " waiting",
        asked,
        keys);
  }
}
