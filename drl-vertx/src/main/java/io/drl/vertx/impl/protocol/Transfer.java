package io.drl.vertx.impl.protocol;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Refob;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The references in a message or a spawn argument: for each, a copy of the sender's and a new one
 * for the receiver. Owned by the sender, and then by the receiver.
 */
public interface Transfer {
  int size();

  /** A copy of the sender's, until {@link #forgetSource}. */
  Copy source(int index);

  /** A message in flight must not keep the sender's handle reachable. */
  void forgetSource(int index);

  /** The receiver's copy. */
  Copy copy(int index);

  /**
   * Makes the receiver's refobs, all or none. Inside a step that covers every source's owner.
   *
   * @return those that are not deferred, which travel in the envelope
   */
  default List<Refob> create(Address receiver) {
    int size = size();
    for (int i = 0; i < size; i++) {
      source(i).requireCopyable();
    }
    List<Refob> refobs = List.of();
    for (int i = 0; i < size; i++) {
      Copy source = source(i);
      forgetSource(i);
      if (source.createDeferred(copy(i), receiver)) {
        continue;
      } else if (size == 1) {
        return List.of(source.create(receiver));
      }
      refobs = refobs.isEmpty() ? new ArrayList<>(size - i) : refobs;
      refobs.add(source.create(receiver));
    }
    return refobs;
  }

  /** Gives the new copies to the receiver, with the refobs that {@link #create} returned. */
  default void deliverTo(Party receiver, List<Refob> refobs) {
    for (int i = 0, next = 0; i < size(); i++) {
      Copy copy = copy(i);
      if (copy.isDeferred()) {
        copy.deliverTo(receiver);
      } else {
        copy.activate(receiver, refobs.get(next++));
      }
    }
  }

  /**
   * Releases all that a dead letter carries, since it has no owner left to do that.
   *
   * @param transfer null if the message has no references, or has not been decoded
   */
  static void discard(@Nullable Transfer transfer, List<Refob> refobs, ProtocolContext context) {
    for (int i = 0; transfer != null && i < transfer.size(); i++) {
      transfer.copy(i).discard(context);
    }
    KnowledgeSet.discard(refobs, context);
  }

  /** A transfer together with the refobs that it has created. */
  record Created(Transfer transfer, List<Refob> refobs) implements Carried {
    @Override
    public void deliverTo(Party receiver) {
      transfer.deliverTo(receiver, refobs);
    }

    @Override
    public void discard(ProtocolContext context) {
      Transfer.discard(transfer, refobs, context);
    }
  }
}
