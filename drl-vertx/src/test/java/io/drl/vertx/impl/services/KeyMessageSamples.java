package io.drl.vertx.impl.services;

import io.drl.vertx.ActorRef;
import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Refob;
import io.drl.vertx.codecs.Snapshot;
import io.drl.vertx.impl.actor.Holdup;
import io.drl.vertx.impl.inspection.Match;
import io.drl.vertx.impl.monitoring.Restarts;
import io.drl.vertx.impl.payload.Payloads;
import io.drl.vertx.impl.payload.Samples;
import java.util.List;
import java.util.stream.Stream;

/** One of each message about keys that crosses nodes, for recorded bytes and for the fuzzer. */
public final class KeyMessageSamples {
  private static final Address HERE = new Address(0x0102030405060708L, 2);
  private static final Address THERE = new Address(0xf1f2f3f4f5f6f7f8L, 4);

  @SuppressWarnings("unchecked") // It only stands for a place in the carried list.
  private static final ActorRef<SystemMessages.Answer> REPLY_TO =
      (ActorRef<SystemMessages.Answer>) Samples.reference(0);

  static final Object OBTAIN = new SystemMessages.Obtain("cart", "ann", REPLY_TO);
  static final Object TAKE_SNAPSHOTS = new SystemMessages.TakeSnapshots(List.of(THERE), REPLY_TO);
  static final Object ELSEWHERE = new SystemMessages.Elsewhere(THERE.node());
  static final Object TAKEN = new SystemMessages.Taken(List.of(snapshot()));

  /** Those of format 3. */
  static final List<Object> OF_CLAIMS =
      List.of(
          new SystemMessages.Has("ann", true, REPLY_TO),
          new SystemMessages.Find("cart", "ann", REPLY_TO),
          new SystemMessages.Withdraw("ann", 7, REPLY_TO),
          new SystemMessages.ListKeys("cart", 1, 2, REPLY_TO),
          new SystemMessages.Keys(List.of("ann")),
          new SystemMessages.Freed("ann", REPLY_TO));

  /** The inspector's, also of format 3. */
  static final List<Object> OF_SEARCHES =
      List.of(
          new SystemMessages.Search("ann", REPLY_TO),
          new SystemMessages.Matches(List.of(new Match(THERE, "b", "by", true))),
          new SystemMessages.ListRestarts(THERE, REPLY_TO),
          new SystemMessages.Restarted(List.of(new Restarts(THERE, "Cart", 1, "why", 2, false))));

  private KeyMessageSamples() {}

  public static List<Object> all() {
    return Stream.of(
            List.of(OBTAIN, TAKE_SNAPSHOTS, ELSEWHERE, TAKEN),
            OF_CLAIMS,
            OF_SEARCHES,
            List.of(
                new SystemMessages.WhyHeld(THERE, REPLY_TO),
                new SystemMessages.Held(new Holdup("a", "waits", List.of(HERE), List.of()))))
        .<Object>flatMap(List::stream)
        .toList();
  }

  /** Lets a decoder read the system actor's messages. */
  public static Payloads register(Payloads payloads) {
    payloads.register(SystemMessages.Request.class);
    return payloads;
  }

  private static SystemMessages.PlainSnapshot snapshot() {
    Refob in = new Refob(THERE.node(), 5, THERE, HERE, 6);
    Refob out = new Refob(HERE.node(), 7, HERE, THERE, 0);
    Refob created = new Refob(HERE.node(), 8, THERE, THERE, 0);
    return new SystemMessages.PlainSnapshot(
        HERE,
        3,
        List.of(new Snapshot.Inbound(in, true, false, 9)),
        List.of(new Snapshot.Outbound(out, 10, List.of(created))),
        new long[] {11, 12});
  }
}
