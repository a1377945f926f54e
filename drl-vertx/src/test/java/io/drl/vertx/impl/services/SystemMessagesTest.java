package io.drl.vertx.impl.services;

import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.ActorRef;
import io.drl.vertx.Keeper;
import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Payload;
import io.drl.vertx.codecs.Refob;
import io.drl.vertx.codecs.Snapshot;
import io.drl.vertx.impl.inspection.KeepReason;
import io.drl.vertx.impl.inspection.OwnerView;
import io.drl.vertx.impl.inspection.Query;
import io.drl.vertx.impl.loop.Addresses;
import io.drl.vertx.impl.payload.Payloads;
import io.drl.vertx.impl.payload.Samples;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The system actor's messages, against the bytes of release 0.1.0. Each was recorded by calling
 * {@code Payloads.encode} on the message beside it, with the jars of commit dad1a94 as the only
 * build on the class path. A failure means that an upgrade would break a cluster, so never record
 * them again from a later build.
 */
class SystemMessagesTest {
  /** The start of each fixed name: "io.drl.vertx.impl.runtime.Porter$". */
  private static final String PREFIX =
      "696f2e64726c2e76657274782e696d706c2e72756e74696d652e506f7274657224";

  private static final Address HERE = new Address(0x0102030405060708L, 2);
  private static final Address THERE = new Address(0xf1f2f3f4f5f6f7f8L, 4);

  private final Payloads payloads = payloads();

  private static Payloads payloads() {
    Payloads payloads = new Payloads(Samples.NO_CODECS);
    payloads.register(SystemMessages.Request.class);
    return payloads;
  }

  record Recorded(Object message, String hex) {
    @Override
    public String toString() {
      return message.getClass().getSimpleName();
    }
  }

  static Stream<Recorded> recorded() {
    ActorRef<?> actor = Samples.reference(0);
    @SuppressWarnings("unchecked") // It only stands for a place in the carried list.
    ActorRef<SystemMessages.Answer> replyTo =
        (ActorRef<SystemMessages.Answer>) Samples.reference(1);
    Refob in = new Refob(THERE.node(), 5, THERE, HERE, 6);
    Refob out = new Refob(HERE.node(), 7, HERE, THERE, 0);
    Refob created = new Refob(HERE.node(), 8, THERE, THERE, 0);
    OwnerView busy =
        new OwnerView(
            HERE,
            "Room",
            "a",
            new KeepReason(Keeper.TIMER, "detail", "origin"),
            List.of(new Snapshot.Inbound(in, true, false, 9)),
            List.of(new Snapshot.Outbound(out, 10, List.of(created))),
            true);
    OwnerView idle = new OwnerView(THERE, "Room", "b", null, List.of(), List.of(), false);
    return Stream.of(
        new Recorded(
            new SystemMessages.Register("lobby", actor, replyTo),
            "00827829" + PREFIX + "52656769737465728419ba76656c6f6262790001"),
        new Recorded(
            new SystemMessages.Unregister("lobby", replyTo),
            "0082782b" + PREFIX + "556e72656769737465728319a2e3656c6f62627901"),
        new Recorded(
            new SystemMessages.Lookup("lobby", replyTo),
            "00827827" + PREFIX + "4c6f6f6b75708319a2e3656c6f62627901"),
        new Recorded(
            new SystemMessages.Inquire("room", true, replyTo),
            "00827828" + PREFIX + "496e71756972658419ca0f64726f6f6df501"),
        new Recorded(
            new SystemMessages.Spawn("room", List.of("topic", actor), replyTo),
            "00827826" + PREFIX + "537061776e841935b864726f6f6d82184482820065746f7069638218600001"),
        new Recorded(
            new SystemMessages.Spawn("room", null, replyTo),
            "00827826" + PREFIX + "537061776e841935b864726f6f6df601"),
        new Recorded(
            new SystemMessages.Look(new Query(HERE, THERE, 100, List.of(THERE), true), replyTo),
            "00827825"
                + PREFIX
                + "4c6f6f6b8319064f8619472f8319c3b71b0102030405060708028319c3b73b0e0d0c0b0a0908"
                + "07041864821844818319c3b73b0e0d0c0b0a09080704f501"),
        new Recorded(
            new SystemMessages.Look(new Query(HERE, null, 0, List.of(), false), replyTo),
            "00827825"
                + PREFIX
                + "4c6f6f6b8319064f8619472f8319c3b71b010203040506070802f60082184480f401"),
        new Recorded(
            new SystemMessages.Seen(List.of(busy, idle)),
            "00827825"
                + PREFIX
                + "5365656e8219fb28821844828819f05a8319c3b71b01020304050607080264526f6f6d616184"
                + "1996a76554494d45526664657461696c666f726967696e821844818519d309861944203b0e0d"
                + "0c0b0a090807058319c3b73b0e0d0c0b0a090807048319c3b71b01020304050607080206f5f4"
                + "098218448184194c64861944201b0102030405060708078319c3b71b01020304050607080283"
                + "19c3b73b0e0d0c0b0a09080704000a82184481861944201b0102030405060708088319c3b73b"
                + "0e0d0c0b0a090807048319c3b73b0e0d0c0b0a0908070400f58819f05a8319c3b73b0e0d0c0b"
                + "0a0908070464526f6f6d6162f68218448082184480f4"),
        new Recorded(new SystemMessages.Done(), "00827825" + PREFIX + "446f6e658101"),
        new Recorded(new SystemMessages.Found(actor), "00827826" + PREFIX + "466f756e648219af9100"),
        new Recorded(
            new SystemMessages.Refused("why"),
            "00827828" + PREFIX + "526566757365648219cbe663776879"));
  }

  @ParameterizedTest
  @MethodSource("recorded")
  void isWrittenAsTheReleaseWritesIt(Recorded recorded) {
    Payload payload = payloads.encode(recorded.message, Samples::index);
    assertThat(HexFormat.of().formatHex(payload.bytes())).isEqualTo(recorded.hex);
  }

  @ParameterizedTest
  @MethodSource("recorded")
  void isReadFromWhatTheReleaseWrites(Recorded recorded) {
    Payload payload = new Payload(HexFormat.of().parseHex(recorded.hex));
    assertThat(payloads.decode(payload, Samples::reference)).isEqualTo(recorded.message);
  }

  @Test
  void theSystemActorHasSerialOne() {
    assertThat(Addresses.systemActor(7)).isEqualTo(new Address(7, 1));
  }
}
