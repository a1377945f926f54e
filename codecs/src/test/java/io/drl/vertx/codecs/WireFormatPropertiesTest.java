package io.drl.vertx.codecs;

import static net.jqwik.api.Combinators.combine;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;

@PropertyDefaults(edgeCases = EdgeCasesMode.NONE) // They would use up all the tries.
class WireFormatPropertiesTest {
  // Mostly a few values, so that the dictionary and "same as before" come into play.
  private static final Arbitrary<Long> ANY =
      Arbitraries.oneOf(Arbitraries.of(0L, 1L), Arbitraries.of(0L, -1L), Arbitraries.longs());
  private static final Arbitrary<Long> COUNT = Arbitraries.longs().greaterOrEqual(0);
  private static final Arbitrary<Boolean> FLAG = Arbitraries.of(true, false);
  private static final Arbitrary<String> TEXT =
      Arbitraries.strings().withCharRange('\0', '\u3000').ofMaxLength(40);
  private static final Arbitrary<Address> ADDRESS = combine(ANY, ANY).as(Address::new);
  private static final Arbitrary<NodeSet> NODES =
      some(ANY).map(nodes -> NodeSet.of(nodes.stream().mapToLong(Long::longValue).toArray()));
  private static final Arbitrary<Refob> REFOB =
      Arbitraries.oneOf(
          Arbitraries.just(new Refob(1, 1, new Address(1, 0), new Address(-1, 0), 0)),
          combine(ANY, ANY, ADDRESS, ADDRESS, ANY).as(Refob::new));

  @Property(tries = 500)
  void aFrameArrivesEqual(@ForAll("frames") Frame frame) {
    assertThat(WireFormat.decode(WireFormat.encode(frame))).isEqualTo(frame);
  }

  @Property(tries = 200)
  void aGarbledFrameIsRefused(
      @ForAll("frames") Frame frame,
      @ForAll @IntRange int place,
      @ForAll @IntRange(min = 1, max = 255) int flips) {
    byte[] bytes = WireFormat.encode(frame);
    bytes[place % bytes.length] ^= (byte) flips;
    assertThatThrownBy(() -> WireFormat.decode(bytes)).isInstanceOf(MalformedFrameException.class);
  }

  @Property(tries = 200)
  void aTruncatedFrameIsRefused(@ForAll("frames") Frame frame, @ForAll @IntRange int place) {
    byte[] whole = WireFormat.encode(frame);
    byte[] cut = Arrays.copyOf(whole, place % whole.length);
    assertThatThrownBy(() -> WireFormat.decode(cut)).isInstanceOf(MalformedFrameException.class);
  }

  @Provide
  Arbitrary<Frame> frames() {
    Arbitrary<Long> from = ANY.filter(node -> node != 0);
    Arbitrary<Frame> data =
        combine(from, TEXT, ANY, COUNT, COUNT, items().list().ofMaxSize(12)).as(Frame.Data::new);
    return Arbitraries.oneOf(
        data,
        combine(
                from,
                TEXT,
                ANY,
                COUNT,
                COUNT,
                itemsOfVersionTwo().list().ofMaxSize(12),
                Arbitraries.just(2))
            .as(Frame.Data::new),
        Arbitraries.<Frame>oneOf(
            combine(from, TEXT).as(Frame.Probe::new),
            combine(from, TEXT, ANY).as(Frame.Gone::new),
            combine(from, TEXT, ANY, NODES, FLAG).as(Frame.Fenced::new)));
  }

  private static Arbitrary<Item> itemsOfVersionTwo() {
    Arbitrary<byte[]> bytes = Arbitraries.bytes().array(byte[].class).ofMaxSize(20);
    Arbitrary<byte[]> trailer = Arbitraries.oneOf(bytes, Arbitraries.just(new byte[] {7}));
    Arbitrary<Payload> payload = combine(bytes, trailer, COUNT).as(Payload::new);
    return Arbitraries.<Item>oneOf(
        items(),
        combine(REFOB, some(REFOB), payload).as(Envelope.App::new).map(Item.Mail::new),
        combine(Arbitraries.integers().between(2, 127), COUNT.filter(n -> n > 0))
            .as(Item.Offer::new),
        combine(COUNT, COUNT).as(Item.Credit::new),
        combine(ANY, TEXT).as(Item.Alias::new));
  }

  private static Arbitrary<Item> items() {
    Arbitrary<Item> mail = envelopes().map(Item.Mail::new);
    return Arbitraries.oneOf(
        mail,
        gossip().map(Item.News::new),
        Arbitraries.<Item>oneOf(
            TEXT.map(Item.Hello::new),
            combine(ANY, TEXT).as(Item.Introduction::new),
            combine(NODES, Arbitraries.of(LossCause.class)).as(Item.Fence::new),
            Arbitraries.integers().greaterOrEqual(0).map(Item.Marker::new)));
  }

  private static Arbitrary<Envelope> envelopes() {
    Arbitrary<Payload> payload =
        Arbitraries.bytes().array(byte[].class).ofMaxSize(200).map(Payload::new);
    return Arbitraries.oneOf(
        combine(REFOB, some(REFOB), payload).as(Envelope.App::new),
        combine(REFOB, Arbitraries.just(List.<Refob>of()), payload).as(Envelope.App::new),
        combine(REFOB, some(REFOB)).as(Envelope.Info::new),
        combine(REFOB, COUNT, some(REFOB)).as(Envelope.Release::new),
        REFOB.map(Envelope.Adopt::new),
        combine(ADDRESS, ADDRESS).as(Envelope.Watch::new),
        // The stop of an actor with the serial 0, which none has, can be an offer.
        combine(ADDRESS, ADDRESS.filter(actor -> actor.serial() != 0), TEXT)
            .as(Envelope.Stopped::new));
  }

  private static Arbitrary<Gossip> gossip() {
    Arbitrary<Gossip.Fact> fact =
        Arbitraries.oneOf(
            combine(ADDRESS, FLAG, COUNT, FLAG, COUNT).as(Gossip.Member::new),
            REFOB.map(Gossip.Inner::new),
            combine(REFOB, FLAG, FLAG, COUNT).as(Snapshot.Inbound::new).map(Gossip.Inbound::new),
            combine(REFOB, COUNT, some(REFOB)).as(Snapshot.Outbound::new).map(Gossip.Outbound::new),
            combine(COUNT, NODES).as(Gossip.Exile::new));
    Arbitrary<Gossip.Key> key =
        combine(Arbitraries.of(Gossip.Kind.class), ANY, ANY).as(Gossip.Key::new);
    return Arbitraries.oneOf(
        combine(FLAG, FLAG, some(combine(ANY, COUNT).as(Gossip.Version::new)))
            .as(Gossip.Interest::new),
        combine(ANY, COUNT, COUNT, some(fact), some(key), FLAG).as(Gossip.Part::new),
        some(combine(ADDRESS, COUNT).as(Gossip.Receptionist::new)).map(Gossip.Finalized::new));
  }

  private static <T> Arbitrary<List<T>> some(Arbitrary<T> element) {
    return element.list().ofMaxSize(3);
  }
}
