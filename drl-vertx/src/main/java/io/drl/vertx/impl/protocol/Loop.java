package io.drl.vertx.impl.protocol;

import io.drl.vertx.codecs.Address;
import org.jspecify.annotations.Nullable;

/** The actors that share one thread, and can therefore defer refobs. Called on that thread. */
public interface Loop {
  /** Whether an address belongs to this thread, be its party there yet, or still. */
  boolean hosts(Address address);

  /** The actor at an address that this hosts, unless it has left or has yet to arrive. */
  @Nullable Party actorAt(Address address);

  /** After this, {@link #enqueue} needs little stack. */
  void requestDrain();

  /** Queues a message, in order with the envelopes that are posted to this thread. */
  void enqueue(DeferredApp message);
}
