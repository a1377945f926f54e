package io.drl.vertx.impl.runtime;

import io.drl.vertx.ActorSystem;
import io.drl.vertx.codecs.Envelope;
import io.drl.vertx.codecs.Refob;
import java.util.List;

/** Sends to a node that a test can get no reference to. */
public final class Stray {
  private Stray() {}

  public static void tell(ActorSystem from, long toNode, String message) {
    Node node = ((LocalSystem) from).node;
    Refob via = Refob.untracked(node.outside().address(), Addresses.porter(toNode), 0);
    node.post(new Envelope.App(via, List.of(), node.payloads().encode(message, ref -> 0)));
  }
}
