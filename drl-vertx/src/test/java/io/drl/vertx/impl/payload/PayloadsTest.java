package io.drl.vertx.impl.payload;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.drl.vertx.ActorRef;
import io.drl.vertx.RemoteFailureException;
import io.drl.vertx.codecs.Payload;
import io.drl.vertx.impl.host.EventBusCodecs;
import io.drl.vertx.impl.payload.Samples.Box;
import io.drl.vertx.impl.payload.Samples.Item;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.eventbus.MessageCodec;
import io.vertx.core.eventbus.ReplyException;
import io.vertx.core.eventbus.ReplyFailure;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import io.vertx.core.net.NetSocket;
import io.vertx.core.shareddata.ClusterSerializable;
import java.io.Serializable;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class PayloadsTest {
  private final Payloads payloads = Samples.registered();

  static Stream<Arguments> samples() {
    return Samples.values().stream().map(value -> Arguments.of(new Object[] {value}));
  }

  @ParameterizedTest
  @MethodSource("samples")
  void aValueArrivesEqualAloneAndInsideARecord(Object value) {
    assertThat(cross(value)).isEqualTo(value);
    assertThat(((Box<?>) cross(new Box<>(value))).content()).isEqualTo(value);
  }

  @ParameterizedTest
  @MethodSource("samples")
  void aTruncatedPayloadIsUndecodable(Object value) {
    byte[] whole = encode(new Box<>(value)).bytes();
    for (int length = 0; length < whole.length; length++) {
      Payload cut = new Payload(Arrays.copyOf(whole, length));
      assertThatThrownBy(() -> decode(cut)).isInstanceOf(UndecodableException.class);
    }
  }

  @Test
  void aSetKeepsItsOrder() {
    Object arrived = cross(new LinkedHashSet<>(List.of(9, 1, 5)));
    assertThat(List.<Object>copyOf((LinkedHashSet<?>) arrived)).containsExactly(9, 1, 5);
  }

  @Test
  void aReplyExceptionKeepsItsParts() {
    ReplyException arrived =
        (ReplyException) cross(new ReplyException(ReplyFailure.ERROR, 4, "no"));
    assertThat(arrived).hasMessage("no");
    assertThat(arrived.failureType()).isEqualTo(ReplyFailure.ERROR);
    assertThat(arrived.failureCode()).isEqualTo(4);
  }

  @Test
  void referencesArriveAsTheReceiversOwn() {
    Payload sent = encode(Map.of("k", List.of(new Box<>(Samples.reference(2)))));
    assertThat(payloads.decode(sent, index -> Samples.reference(index + 100)))
        .isEqualTo(Map.of("k", List.of(new Box<>(Samples.reference(102)))));
  }

  record RxEnvelope(io.drl.vertx.rxjava3.ActorRef<String> declared, Object undeclared) {}

  @Test
  void anRxReferenceArrivesWrappedAgain() {
    payloads.register(RxEnvelope.class);
    io.drl.vertx.rxjava3.ActorRef<String> wrapper =
        io.drl.vertx.rxjava3.ActorRef.newInstance(new NumberedRef<String>(4));
    assertThat(cross(new RxEnvelope(wrapper, wrapper))).isEqualTo(new RxEnvelope(wrapper, wrapper));
  }

  record Unknown() {}

  @Test
  void anUnregisteredTypeFailsOnTheSender() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> encode(new Box<>(List.of(new Unknown()))))
        .withMessageContainingAll(Unknown.class.getName(), "Box.content", "registerMessageType");
  }

  @Test
  void anUnregisteredTypeFailsOnTheReceiver() {
    Payload sent = encode(new Item(1));
    assertThatThrownBy(() -> new Payloads(Samples.NO_CODECS).decode(sent, Samples::reference))
        .isInstanceOf(UndecodableException.class)
        .hasMessageContainingAll(Item.class.getName(), "registerMessageType");
  }

  record SizeA(int width, int height) {}

  record SizeB(int height, int width) {}

  @Test
  void withoutATrailerAnotherVersionOfARecordIsRefusedAndNotMisread() {
    payloads.register(SizeA.class);
    payloads.register(SizeB.class);
    String sent = new String(encode(new SizeA(1, 2)).bytes(), StandardCharsets.ISO_8859_1);
    Payload renamed =
        new Payload(sent.replace("SizeA", "SizeB").getBytes(StandardCharsets.ISO_8859_1));
    assertThatThrownBy(() -> decode(renamed)).hasMessageContainingAll("SizeB", "other fields");
  }

  record WithSocket(Unknown fine, List<NetSocket> sockets) {}

  record WithCode(Runnable task) {}

  interface Unsealed {}

  static final class Leaky {
    List<ActorRef<String>> peers;
  }

  @Test
  void registrationRefusesWhatCannotCrossAndKeepsNothing() {
    Map.of(
            WithSocket.class, "WithSocket.sockets",
            WithCode.class, "java.lang.Runnable",
            Unsealed.class, "Seal it",
            Leaky.class, "Leaky.peers",
            Money.class, "constructor",
            Thread.class, "no form")
        .forEach(
            (type, hint) ->
                assertThatIllegalArgumentException()
                    .isThrownBy(() -> payloads.register(type))
                    .withMessageContainingAll(type.getName(), hint));
    assertThatIllegalArgumentException().isThrownBy(() -> encode(new Unknown()));
  }

  sealed interface Mixed {}

  record Crossing(ActorRef<Void> keeper, ActorRef<Runnable> executor, Throwable cause)
      implements Mixed {}

  record Staying(Unknown fine, Thread worker) implements Mixed {}

  static final class Broken extends RuntimeException implements Mixed {
    private static final long serialVersionUID = 1L;
  }

  sealed interface AllLocal {}

  record Only(Thread worker) implements AllLocal {}

  @Test
  void onlyTheLocalPartsOfATypeAreRefused() {
    payloads.register(Mixed.class);
    Crossing sent = new Crossing(new NumberedRef<>(0), new NumberedRef<>(1), null);

    assertThat(cross(sent)).isEqualTo(sent);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> encode(new Broken()))
        .withMessageContaining("Declare Throwable");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> encode(new Mixed[] {new Broken()}))
        .withMessageContaining("Broken");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> encode(new Staying(null, null)))
        .withMessageContainingAll("Staying.worker", "no form");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> encode(new Unknown()))
        .withMessageContaining("not registered");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> payloads.register(AllLocal.class))
        .withMessageContaining("Only.worker");
  }

  record Narrow(IllegalStateException cause) {}

  @Test
  void anExceptionCrossesAsTextButNotToANodeOnFormatOne() {
    payloads.register(Mixed.class);
    Crossing sent =
        new Crossing(null, null, new AssertionError("outer", new IllegalStateException("inner")));

    assertThat(((Crossing) cross(sent)).cause())
        .isInstanceOf(RemoteFailureException.class)
        .hasMessage("java.lang.AssertionError: outer")
        .hasRootCauseMessage("java.lang.IllegalStateException: inner");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> payloads.encode(sent, Samples::index, 1))
        .withMessageContainingAll("Crossing.cause", "wire format 1");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> payloads.register(Narrow.class))
        .withMessageContaining("Declare Throwable");
  }

  @Test
  void jsonThatNoNodeCouldReadIsRefusedByTheSender() {
    JsonArray deep = new JsonArray();
    for (int i = 0; i < 2_000; i++) {
      deep = JsonArray.of(deep);
    }
    for (Object json :
        List.of(
            JsonObject.of("k".repeat(60_000), 1),
            JsonObject.of("a\uDE00", 1),
            JsonArray.of(BigInteger.TEN.pow(1_500)),
            deep,
            JsonObject.of("object", new Object()))) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> encode(new Box<>(json)))
          .withMessageContainingAll("Box.content", "JSON");
    }
    JsonObject large = JsonObject.of("k", "v".repeat(100_000));
    assertThat(cross(large)).isEqualTo(large);
  }

  record Identity(IdentityHashMap<String, String> map) {}

  @Test
  void aCollectionThatWouldChangeItsMeaningIsRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> encode(new TreeSet<String>(Comparator.reverseOrder())))
        .withMessageContaining("comparator");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> payloads.register(Identity.class))
        .withMessageContaining("Identity.map");
  }

  static class Base {
    int inherited;
  }

  static final class Plain extends Base {
    Object anything;
    transient int skipped;
  }

  @Test
  void aPlainClassCrossesFieldByFieldButHidesNoReference() {
    payloads.register(Plain.class);
    Plain plain = new Plain();
    plain.inherited = 1;
    plain.skipped = 2;
    plain.anything = new Item(3);
    Plain arrived = (Plain) cross(plain);
    assertThat(List.of(arrived.inherited, arrived.skipped, arrived.anything))
        .isEqualTo(List.of(1, 0, new Item(3)));

    plain.anything = new Box<>(Samples.reference(0));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> encode(plain))
        .withMessageContaining("Plain.anything");
  }

  static final class SelfWritten implements ClusterSerializable {
    transient int value;

    @Override
    public void writeToBuffer(Buffer buffer) {
      buffer.appendInt(value);
    }

    @Override
    public int readFromBuffer(int position, Buffer buffer) {
      value = buffer.getInt(position);
      return position + 4;
    }
  }

  @Test
  void aClusterSerializableWritesItself() {
    payloads.register(SelfWritten.class);
    SelfWritten sent = new SelfWritten();
    sent.value = 9;
    assertThat(((SelfWritten) cross(sent)).value).isEqualTo(9);
  }

  static class Money implements Serializable {
    private static final long serialVersionUID = 1L;
    final long cents;

    Money(long cents) {
      this.cents = cents;
    }
  }

  record Invoice(Money total) {}

  static final class MoneyCodec implements MessageCodec<Money, Money> {
    @Override
    public void encodeToWire(Buffer buffer, Money money) {
      buffer.appendLong(money.cents);
    }

    @Override
    public Money decodeFromWire(int position, Buffer buffer) {
      return new Money(buffer.getLong(position));
    }

    @Override
    public Money transform(Money money) {
      return money;
    }

    @Override
    public String name() {
      return "money";
    }

    @Override
    public byte systemCodecID() {
      return -1;
    }
  }

  @Test
  void aUsersCodecServesItsClassAndSubclasses() {
    payloads.register(Money.class, new MoneyCodec());
    payloads.register(Invoice.class);
    assertThat(((Invoice) cross(new Invoice(new Money(5)))).total().cents).isEqualTo(5);
    assertThat(((Money) cross(new Money(6) {})).cents).isEqualTo(6);
  }

  @Test
  void aDefaultCodecOfTheBusIsUsedButJavaSerializationIsNot() {
    Vertx vertx = Vertx.vertx();
    try {
      vertx.eventBus().serializableChecker(name -> true);
      Payloads onBus = new Payloads(new EventBusCodecs(vertx.eventBus()));
      assertThatIllegalArgumentException()
          .isThrownBy(() -> onBus.encode(new Money(1), Samples::index));

      vertx.eventBus().registerDefaultCodec(Money.class, new MoneyCodec());
      onBus.register(Invoice.class);
      Payload sent = onBus.encode(new Invoice(new Money(7)), Samples::index);
      assertThat(((Invoice) onBus.decode(sent, Samples::reference)).total().cents).isEqualTo(7);

      vertx.eventBus().unregisterDefaultCodec(Money.class);
      assertThatThrownBy(() -> onBus.decode(sent, Samples::reference))
          .isInstanceOf(UndecodableException.class)
          .hasMessageContaining("'money'");
    } finally {
      vertx.close().await();
    }
  }

  @Test
  void nestingIsLimitedOnBothSides() {
    Object deepest = 1;
    for (int depth = 1; depth < Payloads.MAX_DEPTH; depth++) {
      deepest = List.of(deepest);
    }
    assertThat(cross(deepest)).isEqualTo(deepest);

    List<Object> loop = new ArrayList<>();
    loop.add(loop);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> encode(loop))
        .withMessageContaining("contains itself");
    assertThatThrownBy(() -> decode(hex("00" + "82184481".repeat(100_000))))
        .hasMessageContaining("levels of nesting");
  }

  @Test
  void sizeIsLimitedAndAClaimedSizeAllocatesNothing() {
    byte[] large = new byte[Payload.MAX_BYTES];
    for (Object message : List.of(large, Buffer.buffer(large), new Box<>(large))) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> encode(message))
          .withMessageContaining("in parts");
    }
    // A list, a byte array and a string that each claim 2^31 - 1 elements.
    for (String claim : List.of("008218449a7fffffff", "0082095a7fffffff", "0082007a7fffffff")) {
      assertThatThrownBy(() -> decode(hex(claim))).isInstanceOf(UndecodableException.class);
    }
  }

  private static Payload hex(String digits) {
    return new Payload(HexFormat.of().parseHex(digits));
  }

  private Payload encode(Object message) {
    return payloads.encode(message, Samples::index);
  }

  private Object decode(Payload payload) {
    return payloads.decode(payload, Samples::reference);
  }

  private Object cross(Object message) {
    return decode(encode(message));
  }
}
