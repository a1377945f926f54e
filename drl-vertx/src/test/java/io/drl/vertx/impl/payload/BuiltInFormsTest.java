package io.drl.vertx.impl.payload;

import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.Keeper;
import io.drl.vertx.StopCause;
import io.drl.vertx.codecs.Payload;
import java.util.HexFormat;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The numbers and names under which values travel with no registration. They are those of the
 * release: this class passes with the jars of commit dad1a94 as the only build on the class path.
 */
class BuiltInFormsTest {

  @Test
  void eachScalarKeepsItsNumber() {
    String[] inOrder =
        """
        String Boolean Byte Short Character Integer Long Float Double byte[]
        Buffer JsonObject JsonArray ReplyException BigInteger BigDecimal UUID URI Instant Duration
        Period LocalDate LocalTime LocalDateTime OffsetTime OffsetDateTime ZonedDateTime ZoneOffset
        ZoneId MonthDay Year YearMonth boolean[] short[] char[] int[] long[] float[] double[]
        """
            .split("\\s+");
    assertThat(IntStream.range(0, inOrder.length).mapToObj(BuiltIns::numbered).map(Form::type))
        .allSatisfy(
            type ->
                assertThat(BuiltIns.numbered(BuiltIns.forClass(type).number()).type())
                    .isEqualTo(type))
        .extracting(Class::getSimpleName)
        .containsExactly(inOrder);
  }

  @ParameterizedTest
  @CsvSource({
    "64, java.util.Optional, Optional",
    "65, java.lang.String[], Object[]",
    "66, java.util.LinkedList, LinkedList",
    "67, java.util.concurrent.CopyOnWriteArrayList, CopyOnWriteArrayList",
    "68, java.util.List, ArrayList",
    "69, java.util.EnumSet, EnumSet",
    "70, java.util.SortedSet, TreeSet",
    "71, java.util.Set, LinkedHashSet",
    "72, java.util.PriorityQueue, PriorityQueue",
    "73, java.util.Queue, ArrayDeque",
    "74, java.util.Collection, ArrayList",
    "75, java.util.EnumMap, EnumMap",
    "76, java.util.concurrent.ConcurrentNavigableMap, ConcurrentSkipListMap",
    "77, java.util.SortedMap, TreeMap",
    "78, java.util.concurrent.ConcurrentMap, ConcurrentHashMap",
    "79, java.util.Map, LinkedHashMap",
    "96, io.drl.vertx.ActorRef, ActorRef",
    "97, io.drl.vertx.rxjava3.ActorRef, Object"
  })
  void eachContainerAndReferenceKeepsItsNumber(int number, Class<?> sent, String read) {
    assertThat(BuiltIns.forClass(sent).number()).isEqualTo(number);
    assertThat(BuiltIns.numbered(number).type().getSimpleName()).isEqualTo(read);
  }

  @Test
  void constantsKeepTheNamesThatTheyTravelUnder() {
    assertThat(StopCause.values())
        .extracting(StopCause::name)
        .contains("COLLECTED", "STOPPED", "FAILED", "SHUTDOWN", "NODE_LOST", "UNKNOWN");
    assertThat(Keeper.values())
        .extracting(Keeper::name)
        .contains(
            """
            ROOT OUTSIDE_REFERENCE NAME TIMER CONSUMER REQUEST RESOURCE HOLD ASK MESSAGE BUSY
            STARTING STOPPING UNREACHABLE_NODE NOTHING STOPPED UNKNOWN
            """
                .split("\\s+"));
  }

  @Test
  void aStopCauseTravelsAsItsClassNameAndItsOwn() {
    // What Payloads.encode of release 0.1.0 wrote.
    byte[] recorded =
        HexFormat.of()
            .parseHex("008276696f2e64726c2e76657274782e53746f704361757365694e4f44455f4c4f5354");
    Payloads payloads = new Payloads(Samples.NO_CODECS);
    assertThat(payloads.encode(StopCause.NODE_LOST, Samples::index).bytes()).isEqualTo(recorded);
    assertThat(payloads.decode(new Payload(recorded), Samples::reference))
        .isEqualTo(StopCause.NODE_LOST);
  }
}
