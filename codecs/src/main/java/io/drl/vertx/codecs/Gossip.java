package io.drl.vertx.codecs;

import java.util.List;

/**
 * One message from one aggregator to another, which must get them once and in order. Its lists are
 * never changed once it exists.
 */
public sealed interface Gossip {

  /**
   * Says what the sender wants from the receiver, until its next such message.
   *
   * @param follows whether the sender wants summaries
   * @param invites whether the sender wants to be followed
   * @param held the summaries that the sender has, if it starts to follow with this message
   */
  record Interest(boolean follows, boolean invites, List<Version> held) implements Gossip {}

  /**
   * A piece of a change to one node's summary. The pieces of a change are sent in a row, and take
   * effect together with the last.
   *
   * @param origin the node that the summary describes
   * @param base the oldest version that the change applies to, or 0 if it is the whole summary
   * @param version the version that results
   * @param facts each replaces the fact with the same key
   * @param dropped the keys of facts that no longer hold
   */
  record Part(
      long origin, long base, long version, List<Fact> facts, List<Key> dropped, boolean last)
      implements Gossip {}

  /** A parent aggregator's answer: receptionists of the receiver that have terminated. */
  record Finalized(List<Receptionist> receptionists) implements Gossip {}

  /** One version of one node's summary. Every node starts with an empty one, at version 0. */
  record Version(long origin, long version) {}

  /** An actor with a remote owner, and the {@link Snapshot#handled} of its summarized snapshot. */
  record Receptionist(Address actor, long handled) {}

  /** The kinds of {@link Fact}. */
  enum Kind {
    MEMBER,
    INNER,
    INBOUND,
    OUTBOUND,
    EXILE
  }

  /** Names a fact within one summary, by an address, a token or the id of an {@link Exile}. */
  record Key(Kind kind, long node, long serial) {
    @Override
    public boolean equals(Object other) {
      return other instanceof Key that
          && serial == that.serial
          && node == that.node
          && kind == that.kind;
    }

    @Override
    public int hashCode() {
      return (Long.hashCode(serial) * 31 + Long.hashCode(node)) * 31 + kind.ordinal();
    }
  }

  /** The unit in which a summary changes. */
  sealed interface Fact {
    Key key();
  }

  /**
   * An actor whose snapshot the summary covers.
   *
   * @param receptionist whether it has had a remote owner since it entered the summary
   * @param handled a receptionist's {@link Snapshot#handled}, otherwise 0
   * @param pinned whether its own node knows that it is not finalized
   * @param exile the id of the {@link Exile} that holds its {@link Snapshot#exiled}, or 0 for none
   */
  record Member(Address actor, boolean receptionist, long handled, boolean pinned, long exile)
      implements Fact {
    @Override
    public Key key() {
      return new Key(Kind.MEMBER, actor.node(), actor.serial());
    }
  }

  /** A refob to a member from the same node, which has a chain and whose counts agree. */
  record Inner(Refob refob) implements Fact {
    @Override
    public Key key() {
      return new Key(Kind.INNER, refob.creator(), refob.serial());
    }
  }

  /** What a receptionist knows of a refob to it. A chain within its node counts as Created. */
  record Inbound(Snapshot.Inbound facts) implements Fact {
    @Override
    public Key key() {
      return new Key(Kind.INBOUND, facts.refob().creator(), facts.refob().serial());
    }
  }

  /** What a member knows of a refob that it owns, and that its node cannot judge alone. */
  record Outbound(Snapshot.Outbound facts) implements Fact {
    @Override
    public Key key() {
      return new Key(Kind.OUTBOUND, facts.refob().creator(), facts.refob().serial());
    }
  }

  /** A set of lost nodes that members share. Its id is positive and never means another set. */
  record Exile(long id, NodeSet nodes) implements Fact {
    @Override
    public Key key() {
      return new Key(Kind.EXILE, 0, id);
    }
  }
}
