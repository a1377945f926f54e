package io.drl.vertx.codecs;

import io.drl.vertx.codecs.TrialMessage.Conclusion;
import io.drl.vertx.codecs.TrialMessage.Confirm;
import io.drl.vertx.codecs.TrialMessage.Confirmed;
import io.drl.vertx.codecs.TrialMessage.Counts;
import io.drl.vertx.codecs.TrialMessage.Decision;
import io.drl.vertx.codecs.TrialMessage.Depth;
import io.drl.vertx.codecs.TrialMessage.Holds;
import io.drl.vertx.codecs.TrialMessage.Mark;
import io.drl.vertx.codecs.TrialMessage.Read;
import io.drl.vertx.codecs.TrialMessage.Reading;
import io.drl.vertx.codecs.TrialMessage.Readings;
import io.drl.vertx.codecs.TrialMessage.State;
import java.util.List;

/** The wire form of a trial's messages: a tag, then the fields in the order of the record. */
final class TrialFormat {
  private static final int READ = 0;
  private static final int READINGS = 1;
  private static final int CONFIRM = 2;
  private static final int CONFIRMED = 3;
  private static final int DECISION = 4;
  private static final int CONCLUSION = 5;

  // A constant's place in these is its number on the wire.
  private static final List<Depth> DEPTHS =
      List.of(Depth.MARKED, Depth.OWNERS, Depth.FACTS, Depth.PAUSED);
  private static final List<State> STATES =
      List.of(State.KEPT, State.AWAKE, State.IDLE, State.GONE);

  private TrialFormat() {}

  static void write(WireWriter out, TrialMessage message) {
    if (message instanceof Read read) {
      out.octet(READ);
      out.number(read.request());
      out.number(DEPTHS.indexOf(read.depth()));
      out.number(read.extraMillis());
      out.list(read.actors(), out::address);
    } else if (message instanceof Readings readings) {
      out.octet(READINGS);
      out.number(readings.request());
      out.list(readings.readings(), reading -> write(out, reading));
    } else if (message instanceof Confirm confirm) {
      out.octet(CONFIRM);
      out.number(confirm.request());
      out.number(confirm.trial());
      out.nodes(confirm.holders());
      out.list(
          confirm.actors(),
          counts -> {
            out.address(counts.actor());
            out.number(counts.handled());
            out.number(counts.keyUses());
          });
    } else if (message instanceof Confirmed confirmed) {
      out.octet(CONFIRMED);
      out.number(confirmed.request());
      out.list(confirmed.refused(), out::address);
    } else if (message instanceof Decision decision) {
      out.octet(DECISION);
      out.node(decision.coordinator());
      out.number(decision.trial());
      out.nodes(decision.holders());
      out.list(decision.spared(), out::address);
    } else {
      Conclusion conclusion = (Conclusion) message;
      out.octet(CONCLUSION);
      out.list(
          conclusion.marks(),
          mark -> {
            out.refob(mark.refob());
            out.number(mark.compactions());
          });
      out.list(conclusion.awake(), out::address);
      out.list(conclusion.paused(), out::address);
    }
  }

  static TrialMessage read(WireReader in) {
    int tag = in.octet();
    return switch (tag) {
      case READ ->
          new Read(
              in.count(),
              DEPTHS.get(in.upTo(DEPTHS.size() - 1, "a depth")),
              in.count(),
              in.list(in::address));
      case READINGS -> new Readings(in.count(), in.list(() -> readReading(in)));
      case CONFIRM ->
          new Confirm(
              in.count(),
              in.count(),
              in.nodes(),
              in.list(() -> new Counts(in.address(), in.count(), in.count())));
      case CONFIRMED -> new Confirmed(in.count(), in.list(in::address));
      case DECISION -> new Decision(in.node(), in.count(), in.nodes(), in.list(in::address));
      case CONCLUSION ->
          new Conclusion(
              in.list(() -> new Mark(in.refob(), in.count())),
              in.list(in::address),
              in.list(in::address));
      default -> throw in.malformed("no message of a trial has the tag " + tag);
    };
  }

  private static void write(WireWriter out, Reading reading) {
    out.address(reading.actor());
    out.number(STATES.indexOf(reading.state()));
    out.flag(reading.partial());
    out.number(reading.compactions());
    out.list(reading.listed(), out::refob);
    out.list(reading.watched(), out::address);
    Holds holds = reading.holds();
    out.flag(holds != null);
    if (holds != null) {
      out.flag(holds.ticks());
      out.number(holds.pausableIn());
      out.number(holds.keyUses());
    }
    Snapshot facts = reading.facts();
    out.flag(facts != null);
    if (facts != null) {
      write(out, facts);
    }
  }

  private static Reading readReading(WireReader in) {
    Address actor = in.address();
    return new Reading(
        actor,
        STATES.get(in.upTo(STATES.size() - 1, "a state")),
        in.flag(),
        in.count(),
        in.list(in::refob),
        in.list(in::address),
        in.flag() ? new Holds(in.flag(), in.count(), in.count()) : null,
        in.flag() ? readFacts(in, actor) : null);
  }

  private static void write(WireWriter out, Snapshot facts) {
    out.number(facts.handled());
    out.list(facts.inbound(), inbound -> GossipFormat.write(out, inbound));
    out.list(facts.outbound(), outbound -> GossipFormat.write(out, outbound));
    out.nodes(facts.exiled());
  }

  private static Snapshot readFacts(WireReader in, Address actor) {
    return new Snapshot(
        actor,
        in.count(),
        in.list(() -> GossipFormat.readInbound(in)),
        in.list(() -> GossipFormat.readOutbound(in)),
        in.nodes());
  }
}
