package io.drl.vertx.impl.protocol;

import io.drl.vertx.codecs.Envelope;

/** What the rules need from the place where an actor runs. Called on that actor's thread. */
public interface ProtocolContext {

  /** This node's incarnation. */
  long node();

  /** A positive number that this node has not given out before. */
  long nextSerial();

  /** Sends an envelope on its way. It must not be delivered before this call returns. */
  void post(Envelope envelope);

  /** Reports that every reply refob of an ask is released, so no further answer can come. */
  void unanswerable(KnowledgeSet asker, long ask);
}
