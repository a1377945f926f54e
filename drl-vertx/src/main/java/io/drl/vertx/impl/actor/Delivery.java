package io.drl.vertx.impl.actor;

import io.drl.vertx.codecs.Envelope.App;

/** What the sender's side must hear of a message that may wait in a mailbox. For any thread. */
interface Delivery {

  /** The actor is about to handle it. False if it has gone elsewhere meanwhile. */
  boolean begin();

  /** The actor has handled it. */
  void end();

  /** The actor stops without it. False if it is no dead letter, since a successor gets it. */
  boolean drop();

  /** A message from another node, whose sender gets its credit back. */
  record FromNode(Node node, App envelope) implements Delivery {

    @Override
    public boolean begin() {
      return true;
    }

    @Override
    public void end() {
      node.remoting().handled(envelope);
    }

    @Override
    public boolean drop() {
      end();
      return true;
    }
  }
}
