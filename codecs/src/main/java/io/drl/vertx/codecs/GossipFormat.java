package io.drl.vertx.codecs;

import java.util.List;

/**
 * The wire form of what aggregators exchange: a tag, then the fields in the order of the record.
 */
final class GossipFormat {
  private static final int INTEREST = 0;
  private static final int PART = 1;
  private static final int FINALIZED = 2;

  /** A kind's place here is its number on the wire, as the tag of a fact and in a key. */
  private static final List<Gossip.Kind> KINDS =
      List.of(
          Gossip.Kind.MEMBER,
          Gossip.Kind.INNER,
          Gossip.Kind.INBOUND,
          Gossip.Kind.OUTBOUND,
          Gossip.Kind.EXILE);

  private GossipFormat() {}

  static void write(WireWriter out, Gossip gossip) {
    if (gossip instanceof Gossip.Interest interest) {
      out.octet(INTEREST);
      out.flag(interest.follows());
      out.flag(interest.invites());
      out.list(
          interest.held(),
          held -> {
            out.node(held.origin());
            out.number(held.version());
          });
    } else if (gossip instanceof Gossip.Part part) {
      out.octet(PART);
      out.node(part.origin());
      out.number(part.base());
      out.number(part.version());
      out.list(part.facts(), fact -> write(out, fact));
      out.list(
          part.dropped(),
          key -> {
            out.number(KINDS.indexOf(key.kind()));
            out.node(key.node());
            out.number(key.serial());
          });
      out.flag(part.last());
    } else {
      out.octet(FINALIZED);
      out.list(
          ((Gossip.Finalized) gossip).receptionists(),
          receptionist -> {
            out.address(receptionist.actor());
            out.number(receptionist.handled());
          });
    }
  }

  static Gossip read(WireReader in) {
    int tag = in.octet();
    return switch (tag) {
      case INTEREST ->
          new Gossip.Interest(
              in.flag(), in.flag(), in.list(() -> new Gossip.Version(in.node(), in.count())));
      case PART ->
          new Gossip.Part(
              in.node(),
              in.count(),
              in.count(),
              in.list(() -> readFact(in)),
              in.list(() -> new Gossip.Key(readKind(in), in.node(), in.number())),
              in.flag());
      case FINALIZED ->
          new Gossip.Finalized(in.list(() -> new Gossip.Receptionist(in.address(), in.count())));
      default -> throw in.malformed("no gossip has the tag " + tag);
    };
  }

  private static void write(WireWriter out, Gossip.Fact fact) {
    out.number(KINDS.indexOf(fact.key().kind()));
    if (fact instanceof Gossip.Member member) {
      out.address(member.actor());
      out.flag(member.receptionist());
      out.number(member.handled());
      out.flag(member.pinned());
      out.number(member.exile());
    } else if (fact instanceof Gossip.Inner inner) {
      out.refob(inner.refob());
    } else if (fact instanceof Gossip.Inbound inbound) {
      write(out, inbound.facts());
    } else if (fact instanceof Gossip.Outbound outbound) {
      write(out, outbound.facts());
    } else {
      Gossip.Exile exile = (Gossip.Exile) fact;
      out.number(exile.id());
      out.nodes(exile.nodes());
    }
  }

  private static Gossip.Fact readFact(WireReader in) {
    return switch (readKind(in)) {
      case MEMBER -> new Gossip.Member(in.address(), in.flag(), in.count(), in.flag(), in.count());
      case INNER -> new Gossip.Inner(in.refob());
      case INBOUND -> new Gossip.Inbound(readInbound(in));
      case OUTBOUND -> new Gossip.Outbound(readOutbound(in));
      case EXILE -> new Gossip.Exile(in.count(), in.nodes());
    };
  }

  private static Gossip.Kind readKind(WireReader in) {
    return KINDS.get(in.upTo(KINDS.size() - 1, "a kind of fact"));
  }

  static void write(WireWriter out, Snapshot.Inbound facts) {
    out.refob(facts.refob());
    out.flag(facts.created());
    out.flag(facts.released());
    out.number(facts.received());
  }

  static Snapshot.Inbound readInbound(WireReader in) {
    return new Snapshot.Inbound(in.refob(), in.flag(), in.flag(), in.count());
  }

  static void write(WireWriter out, Snapshot.Outbound facts) {
    out.refob(facts.refob());
    out.number(facts.sent());
    out.list(facts.createdUsing(), out::refob);
  }

  static Snapshot.Outbound readOutbound(WireReader in) {
    return new Snapshot.Outbound(in.refob(), in.count(), in.list(in::refob));
  }
}
