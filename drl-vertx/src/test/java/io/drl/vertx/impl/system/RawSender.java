package io.drl.vertx.impl.system;

import io.drl.vertx.ActorSystem;
import io.drl.vertx.codecs.Envelope;
import io.drl.vertx.codecs.Refob;
import io.drl.vertx.impl.actor.Node;
import io.drl.vertx.impl.loop.Addresses;
import java.util.List;

/** Sends to a node that a test can get no reference to. */
public final class RawSender {
  private RawSender() {}

  public static void tell(ActorSystem from, long toNode, String message) {
    Node node = ((ActorSystemImpl) from).node;
    Refob via = Refob.untracked(node.callers.outside().address(), Addresses.systemActor(toNode), 0);
    node.post(new Envelope.App(via, List.of(), node.payloads().encode(message, ref -> 0)));
  }
}
