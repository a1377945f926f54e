package io.drl.vertx.impl.protocol;

/** The references in a {@link DeferredApp}. Owned by the thread of both its ends. */
public interface Carried {
  /** Gives them to the receiver, which the message has woken. */
  void deliverTo(Party receiver);

  /** Releases them, since nobody will receive the message. */
  void discard(ProtocolContext context);
}
