package io.drl.vertx.sim;

import io.drl.vertx.codecs.Refob;
import java.util.ArrayList;
import java.util.List;

/**
 * The references in a message or a spawn argument.
 *
 * @param copies the receiver's copies, in order
 * @param refobs the refobs for those that are not deferred
 */
record Transfer(List<Ref> copies, List<Refob> refobs) {
  private static final Transfer NONE = new Transfer(List.of(), List.of());

  /** Copies some references of an awake sender. */
  static Transfer create(Actor sender, List<Ref> sources, Actor receiver) {
    if (sources.isEmpty()) {
      return NONE;
    }
    Transfer transfer =
        new Transfer(new ArrayList<>(sources.size()), new ArrayList<>(sources.size()));
    for (Ref source : sources) {
      Ref copy = new Ref(source.target, source.ask);
      copy.deferred = createDeferred(sender, source, receiver);
      if (!copy.deferred) {
        transfer.refobs.add(sender.create(source, receiver));
      }
      transfer.copies.add(copy);
    }
    return transfer;
  }

  private static boolean createDeferred(Actor sender, Ref source, Actor receiver) {
    Actor target = source.target; // a handle may still know a target that its loop has forgotten
    if (source.isReply() || !sender.defersWith(receiver)) {
      return false;
    } else if (source.deferred) {
      target.facts.addDeferred();
    } else if (target.isRoot()
        || (target.undeployed && sender.node.world.random.percent(50))
        || !sender.defersWith(target)) {
      return false;
    } else {
      sender.facts.createDeferred(source.owned, target.facts);
    }
    sender.node.world.totals.deferred++;
    return true;
  }

  /** Gives the copies to the receiver. */
  void bind(Actor receiver) {
    int next = 0;
    for (Ref copy : copies) {
      if (copy.deferred) {
        receiver.activateDeferred(copy);
      } else {
        receiver.activate(copy, refobs.get(next++));
      }
    }
  }

  /** Releases the deferred copies, which nobody will receive. */
  void dropDeferred() {
    copies.forEach(Ref::dropDeferred);
  }
}
