package io.drl.vertx.codecs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.vertx.core.buffer.Buffer;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class WireFormatTest {
  private static final long A = 0x0102030405060708L;
  private static final long B = 0x1112131415161718L;
  private static final long C = 0x2122232425262728L;
  private static final Refob VIA = new Refob(A, 300, new Address(A, 2), new Address(B, 4), 0);
  private static final Refob REPLY = new Refob(A, 301, new Address(B, 4), new Address(A, 2), 9);

  /** The start of a data frame from A, whose id is "a", to B. */
  private static final String DATA_HEADER = "01 000102030405060708 0161 01 001112131415161718";

  @Test
  void versionOneNeverChanges() {
    assertGolden(new Frame.Probe(A, "a"), "01 000102030405060708 0161 00");
    assertGolden(new Frame.Gone(A, "a", A), "01 000102030405060708 0161 02 01");
    assertGolden(
        new Frame.Fenced(A, "a", B, NodeSet.of(A, C), true),
        "01 000102030405060708 0161 03 001112131415161718 02 01 002122232425262728 01");
    assertGolden(
        data(
            mail(new Envelope.App(VIA, List.of(), new Payload(new byte[] {1, 'x'}))),
            mail(new Envelope.App(VIA, List.of(), new Payload(new byte[] {1, 'y'}))),
            mail(new Envelope.App(VIA, List.of(REPLY), new Payload(new byte[] {1}))),
            mail(new Envelope.Info(REPLY, List.of())),
            mail(new Envelope.Release(VIA, 3, List.of())),
            mail(new Envelope.Adopt(VIA)),
            mail(new Envelope.Watch(VIA.target(), VIA.owner())),
            mail(new Envelope.Stopped(VIA.target(), VIA.owner(), "S")),
            new Item.Hello("n"),
            new Item.Introduction(C, "c"),
            new Item.Fence(NodeSet.of(C), LossCause.SPLIT),
            new Item.Marker(1)),
        DATA_HEADER
            + " 05 06 0c"
            + " 01 17 01 d804 0102 0204 00 020178"
            + " 00 020179"
            + " 01 00 01 1e 02 0204 0102 09 0101"
            + " 02 00 00"
            + " 03 1e 01 0102 0204 00 03 00"
            + " 04 00"
            + " 05 0204 0102"
            + " 06 0204 0102 0153"
            + " 10 016e"
            + " 11 002122232425262728 0163"
            + " 12 01 03 04"
            + " 13 01");
  }

  @Test
  void versionOneOfGossipNeverChanges() {
    List<Gossip.Fact> facts =
        List.of(
            new Gossip.Member(VIA.owner(), true, 7, false, 1),
            new Gossip.Inner(VIA),
            new Gossip.Inbound(new Snapshot.Inbound(VIA, true, false, 8)),
            new Gossip.Outbound(new Snapshot.Outbound(VIA, 9, List.of(VIA))),
            new Gossip.Exile(1, NodeSet.of(B)));
    assertGolden(
        data(
            new Item.News(new Gossip.Interest(true, false, List.of(new Gossip.Version(B, 3)))),
            new Item.News(new Gossip.Part(A, 1, 2, facts, List.of(facts.get(1).key()), true)),
            new Item.News(new Gossip.Finalized(List.of(new Gossip.Receptionist(VIA.target(), 7))))),
        DATA_HEADER
            + " 05 06 03"
            + " 14 00 01 00 01 0203"
            + " 14 01 01 01 02 05"
            + " 00 0102 01 07 00 01"
            + " 01 17 01 d804 0102 0204"
            + " 02 00 01 00 08"
            + " 03 00 09 01 00"
            + " 04 01 01 02"
            + " 01 01 01 ac02 01"
            + " 14 02 01 0204 07");
  }

  @Test
  void anOfferIsAStopInVersionOne() {
    assertGolden(
        data(new Item.Offer(2, 1000)),
        DATA_HEADER + " 05 06 01 06 000000000000000002 e807 000000000000000001 00 00");
  }

  @Test
  void versionTwoNeverChanges() {
    byte[] trailer = {8, 9};
    assertGolden(
        new Frame.Data(
            A,
            "a",
            B,
            5,
            6,
            List.of(
                mail(new Envelope.App(VIA, List.of(), new Payload(new byte[] {1}, trailer))),
                mail(new Envelope.App(VIA, List.of(), new Payload(new byte[] {1}, trailer, 12))),
                mail(new Envelope.App(VIA, List.of(), new Payload(new byte[] {1}))),
                new Item.Credit(4, 300),
                new Item.Alias(C, "c")),
            2),
        "02"
            + DATA_HEADER.substring(2)
            + " 05 06 05"
            + " 07 17 01 d804 0102 0204 00 0101 00 020809 00"
            + " 07 00 00 0101 01 0c"
            + " 00 0101"
            + " 15 04 ac02"
            + " 16 002122232425262728 0163");
  }

  @Test
  void versionThreeNeverChanges() {
    Address actor = VIA.target();
    Snapshot facts =
        new Snapshot(
            actor,
            7,
            List.of(new Snapshot.Inbound(VIA, true, false, 8)),
            List.of(new Snapshot.Outbound(VIA, 9, List.of(VIA))),
            NodeSet.of(A));
    List<Item> items =
        Stream.of(
                new TrialMessage.Read(1, TrialMessage.Depth.PAUSED, 9, List.of(actor)),
                new TrialMessage.Readings(
                    1,
                    List.of(
                        TrialMessage.Reading.of(actor, TrialMessage.State.GONE),
                        new TrialMessage.Reading(
                            actor,
                            TrialMessage.State.IDLE,
                            true,
                            3,
                            List.of(VIA),
                            List.of(VIA.owner()),
                            new TrialMessage.Holds(true, 4, 5),
                            facts))),
                new TrialMessage.Confirm(
                    2, 3, NodeSet.of(B), List.of(new TrialMessage.Counts(actor, 7, 5))),
                new TrialMessage.Confirmed(2, List.of(actor)),
                new TrialMessage.Decision(A, 3, NodeSet.of(B), List.of(actor)),
                new TrialMessage.Conclusion(
                    List.of(new TrialMessage.Mark(VIA, 3)), List.of(actor), List.of(VIA.owner())))
            .<Item>map(Item.Trial::new)
            .toList();
    assertGolden(
        new Frame.Data(A, "a", B, 5, 6, items, 3),
        "03"
            + DATA_HEADER.substring(2)
            + " 05 06 06"
            + " 17 00 01 03 09 01 0204"
            + " 17 01 01 02 0204 03 00 00 00 00 00 00"
            + " 0204 02 01 03 01 17 01 d804 0102 0204 01 0102 01 01 04 05"
            + " 01 07 01 00 01 00 08 01 00 09 01 00 01 01"
            + " 17 02 02 03 01 02 01 0204 07 05"
            + " 17 03 02 01 0204"
            + " 17 04 01 03 01 02 01 0204"
            + " 17 05 01 00 03 01 0204 01 0102");
    assertThatThrownBy(
            () ->
                WireFormat.decode(sealed("02" + DATA_HEADER.substring(2) + "00 01 01 17 03 02 00")))
        .hasMessageContaining("no item has the tag");
  }

  @Test
  void versionOneLeavesTrailersOutAndHasNoneOfTheNewItems() {
    Frame trailed =
        data(
            mail(
                new Envelope.App(VIA, List.of(), new Payload(new byte[] {1}, new byte[] {8}, 12))));
    assertThat(WireFormat.decode(WireFormat.encode(trailed)))
        .isEqualTo(data(mail(new Envelope.App(VIA, List.of(), new Payload(new byte[] {1})))));
    for (String item : List.of("07 00 00 00 00 00 00", "15 04 01", "16 01 00")) {
      assertThatThrownBy(() -> WireFormat.decode(sealed(DATA_HEADER + "00 01 01" + item)))
          .hasMessageContaining("no item has the tag");
    }
  }

  @Test
  void eachCauseOfALossKeepsItsNumber() {
    assertThat(LossCause.values()).hasSize(5);
    Map.of(
            LossCause.CRASHED,
            "00",
            LossCause.DECLARED,
            "01",
            LossCause.CLOSED,
            "02",
            LossCause.RESTARTED,
            "03",
            LossCause.SPLIT,
            "04")
        .forEach(
            (cause, number) ->
                assertGolden(
                    data(new Item.Fence(NodeSet.of(B), cause)),
                    DATA_HEADER + " 05 06 01 12 01 02" + number));
  }

  @Test
  void eachKindOfDroppedFactKeepsItsTag() {
    assertThat(Gossip.Kind.values()).hasSize(5);
    Map.of(
            Gossip.Kind.MEMBER,
            "00",
            Gossip.Kind.INNER,
            "01",
            Gossip.Kind.INBOUND,
            "02",
            Gossip.Kind.OUTBOUND,
            "03",
            Gossip.Kind.EXILE,
            "04")
        .forEach(
            (kind, tag) -> {
              List<Gossip.Key> dropped = List.of(new Gossip.Key(kind, A, 7));
              assertGolden(
                  data(new Item.News(new Gossip.Part(A, 1, 2, List.of(), dropped, true))),
                  DATA_HEADER + " 05 06 01 14 01 01 01 02 00 01" + tag + "01 07 01");
            });
  }

  @Test
  void theChecksumIsCrc32c() {
    byte[] digits = HexFormat.of().parseHex("313233343536373839");
    assertThat(WireFormat.checksum(digits, digits.length)).isEqualTo(0xe3069283L);
  }

  @Test
  void anotherVersionIsRefusedByName() {
    byte[] bytes = WireFormat.encode(new Frame.Probe(A, "a"));
    bytes[0] = 4;
    assertThatThrownBy(() -> WireFormat.decode(bytes))
        .isInstanceOf(MalformedFrameException.class)
        .hasMessageContainingAll("version 4", "only versions 1 to 3");
  }

  @Test
  void aClaimedLengthIsCheckedAgainstWhatIsThere() {
    // So many items, so many carried refobs, and so long a payload.
    for (String claim : List.of("ffffffff07", "01 01 00 ffffffff07", "01 00 ffff7f")) {
      assertThatThrownBy(() -> WireFormat.decode(sealed(DATA_HEADER + "00 01" + claim)))
          .isInstanceOf(MalformedFrameException.class)
          .hasMessageContaining("past its end");
    }
  }

  @Test
  void sizesAreLimited() {
    assertThatThrownBy(() -> WireFormat.decode(new byte[WireFormat.MAX_FRAME_BYTES + 1]))
        .hasMessageContaining("must have from");
    Item tooLarge =
        mail(new Envelope.App(VIA, List.of(), new Payload(new byte[Payload.MAX_BYTES + 1])));
    assertThatThrownBy(() -> WireFormat.decode(WireFormat.encode(data(tooLarge))))
        .hasMessageContaining("at most " + Payload.MAX_BYTES);
    assertThatIllegalArgumentException()
        .isThrownBy(
            () ->
                WireFormat.encode(
                    data(Stream.generate(() -> tooLarge).limit(8).toArray(Item[]::new))));
  }

  @Test
  void aStreamSpendsUnderFivePercentOnTheCollector() {
    Refob via = new Refob(A, 1L << 40, new Address(A, 1L << 40), new Address(B, 1L << 40), 0);
    int messages = 32;
    List<Item> items = new ArrayList<>();
    for (int i = 0; i < messages; i++) {
      // One byte more, which says what kind of payload it is.
      items.add(mail(new Envelope.App(via, List.of(), new Payload(new byte[257]))));
    }
    int size =
        WireFormat.encode(new Frame.Data(A, new UUID(1, 1).toString(), B, 1 << 20, 1 << 20, items))
            .length;
    assertThat((size - 256.0 * messages) / size).isLessThan(0.05);
  }

  @Test
  void theBusCodecReadsFromWhereTheBodyStarts() {
    Frame frame = new Frame.Gone(A, "a", B);
    Buffer message = Buffer.buffer("header");
    new FrameCodec().encodeToWire(message, WireFormat.encode(frame));
    assertThat(new FrameCodec().decodeFromWire(6, message)).isEqualTo(frame);
  }

  private static void assertGolden(Frame frame, String hex) {
    assertThat(HexFormat.of().formatHex(WireFormat.encode(frame)))
        .isEqualTo(HexFormat.of().formatHex(sealed(hex)));
    assertThat(WireFormat.decode(sealed(hex))).isEqualTo(frame);
  }

  private static byte[] sealed(String hex) {
    byte[] body = HexFormat.of().parseHex(hex.replace(" ", ""));
    return ByteBuffer.wrap(Arrays.copyOf(body, body.length + 4))
        .putInt(body.length, (int) WireFormat.checksum(body, body.length))
        .array();
  }

  private static Item mail(Envelope envelope) {
    return new Item.Mail(envelope);
  }

  private static Frame data(Item... items) {
    return new Frame.Data(A, "a", B, 5, 6, List.of(items));
  }

  @Test
  void messagesAboutShardsAndForKeysHaveTheirBytes() {
    BitSet shards = BitSet.valueOf(new byte[] {2, 1});
    List<Item> items = new ArrayList<>();
    Stream.of(
            new ShardMessage.Hosts("t", true),
            new ShardMessage.Holds("t", shards, false),
            new ShardMessage.Keeps("t", List.of("k", ""), true),
            new ShardMessage.Claim("t", 7, shards),
            new ShardMessage.Confirm("t", 7, new BitSet()),
            new ShardMessage.Drain("t", 8, shards),
            new ShardMessage.Drained("t", 8))
        .forEach(message -> items.add(new Item.Shards(message)));
    Payload payload = new Payload(new byte[] {1, 'm'}).with(new KeyHeader("t", "k", 9, true));
    items.add(
        new Item.Mail(
            new Envelope.App(
                Refob.untracked(new Address(A, 1), new Address(B, 3), 0), List.of(), payload)));

    assertGolden(
        new Frame.Data(A, "a", B, 5, 6, items, 3),
        "03"
            + DATA_HEADER.substring(2)
            + " 05 06 08"
            + " 18 0174 00 01"
            + " 18 0174 01 020201 00"
            + " 18 0174 02 02 016b 00 01"
            + " 18 0174 03 07 020201"
            + " 18 0174 04 07 00"
            + " 18 0174 05 08 020201"
            + " 18 0174 06 08"
            + " 08 06 0101 0203 00 02016d 0000 0174 016b 09 01");
    assertThatThrownBy(
            () ->
                WireFormat.decode(
                    sealed("02" + DATA_HEADER.substring(2) + "00 01 01 18 0174 00 01")))
        .isInstanceOf(MalformedFrameException.class);
  }

  @Test
  void keysKeepTheirShardsAndAreSpreadEvenly() {
    assertThat(Stream.of("", "ada", "cart-1").map(ShardMessage::shardOf))
        .containsExactly(0, 515, 56);
    long inFirstThird =
        IntStream.range(0, 3_000)
            .filter(key -> ShardMessage.shardOf("key-" + key) < ShardMessage.SHARDS / 3)
            .count();
    assertThat(inFirstThird).isBetween(900L, 1_100L);
  }
}
