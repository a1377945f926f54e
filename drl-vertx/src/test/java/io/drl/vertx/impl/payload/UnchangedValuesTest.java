package io.drl.vertx.impl.payload;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.core.StreamReadConstraints;
import io.drl.vertx.ActorRef;
import io.drl.vertx.codecs.Payload;
import io.drl.vertx.impl.message.RefRewriter;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.TreeMap;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** A value arrives as it was, or is refused by name. */
class UnchangedValuesTest {
  private final Payloads payloads = Samples.registered();

  sealed interface Light {
    Light DARK = new Dark();
  }

  static final class Off implements Light {
    static final Off INSTANCE = new Off();

    private Off() {}
  }

  static final class Dark implements Light {}

  static final class Lazy implements Light {
    private Lazy() {}

    static final class Holder {
      static final Lazy ONE = new Lazy();

      private Holder() {}
    }
  }

  static final class Counted implements Light {
    static final Counted SHARED = new Counted();
    int uses;

    private Counted() {}
  }

  static final class Money {
    static final Money ZERO = new Money();
    long cents;

    private Money() {}

    static Money of(long cents) {
      Money money = cents == 0 ? ZERO : new Money();
      money.cents = cents;
      return money;
    }
  }

  record Fork(Object left, Object right) {}

  record Addressed(ActorRef<?> to) {}

  private Object cross(Object value) {
    return payloads.decode(payloads.encode(value, Samples::index), Samples::reference);
  }

  private static Object copyForReceiver(Object value) {
    return RefRewriter.replaceEach(value, ref -> Samples.reference(Samples.index(ref) + 100));
  }

  @Test
  void aSingletonArrivesAsItselfOrIsRefused() {
    payloads.register(Light.class);
    for (Light singleton : List.of(Off.INSTANCE, Light.DARK, Lazy.Holder.ONE)) {
      assertThat(cross(singleton)).isSameAs(singleton);
    }
    assertThatThrownBy(() -> cross(Counted.SHARED)).hasMessageContainingAll("Counted", "SHARED");
    assertThat(((Counted) cross(new Counted())).uses).isZero();
    payloads.register(Money.class);
    assertThat(((Money) cross(Money.of(0))).cents).isZero();
  }

  @Test
  void anOrderThatIsCodeIsRefusedThroughAnyWrapper() {
    TreeMap<String, Integer> map = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    map.put("a", 1);
    IdentityHashMap<List<String>, Integer> twins = new IdentityHashMap<>();
    twins.put(new ArrayList<>(), 1);
    twins.put(new ArrayList<>(), 2);
    for (Object value :
        List.of(
            Collections.unmodifiableMap(map),
            Collections.synchronizedMap(map),
            Collections.unmodifiableSet(map.keySet()),
            new PriorityBlockingQueue<>(1, Comparator.<Integer>reverseOrder()),
            Collections.checkedQueue(new PriorityQueue<>(List.of(2, 1)), Integer.class),
            twins)) {
      assertThatThrownBy(() -> cross(value))
          .isInstanceOf(IllegalArgumentException.class)
          .hasMessageContaining(value.getClass().getName());
    }
  }

  @Test
  void theNaturalOrderIsKept() {
    Queue<?> queue = (Queue<?>) cross(new PriorityBlockingQueue<>(List.of(5, 3, 4, 1, 2)));
    assertThat(Stream.<Object>generate(queue::poll).limit(5)).containsExactly(1, 2, 3, 4, 5);
    assertThat(cross(Collections.synchronizedMap(new TreeMap<>(Map.of(1, 2)))))
        .isInstanceOf(TreeMap.class);
  }

  @Test
  void aCopyWithinANodeKeepsTheComparator() {
    TreeMap<String, Object> map = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    map.put("a", Samples.reference(1));
    assertThat(((Map<?, ?>) copyForReceiver(Collections.unmodifiableMap(map))).get("A"))
        .isEqualTo(Samples.reference(101));
    Queue<ActorRef<?>> queue =
        new PriorityBlockingQueue<>(1, Comparator.comparingInt(ref -> -Samples.index(ref)));
    queue.addAll(List.of(Samples.reference(1), Samples.reference(3), Samples.reference(2)));
    assertThat(((Queue<?>) copyForReceiver(queue)).poll()).isEqualTo(Samples.reference(103));
  }

  @Test
  void aReferenceInsideJsonIsRefused() {
    ActorRef<?> ref = Samples.reference(0);
    for (Object json :
        List.of(
            JsonObject.of("to", ref),
            JsonArray.of(Map.of("to", List.of(ref))),
            JsonObject.of("bean", new Addressed(ref)))) {
      assertThatThrownBy(() -> cross(json))
          .hasMessageContainingAll("A reference", "inside JSON", "record");
    }
  }

  /** With 2^60 paths, these would never end. */
  @Test
  @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void sharedPartsAreWalkedOnceAndRefusedForTheNetwork() {
    payloads.register(Fork.class);
    List<UnaryOperator<Object>> forks =
        List.of(
            part -> List.of(part, part),
            part -> new Fork(part, part),
            part -> Map.of(1, part, 2, part),
            part -> new Object[] {part, part},
            part -> JsonArray.of(part, part));
    for (UnaryOperator<Object> fork : forks) {
      Object plain = "leaf";
      Object holding = Samples.reference(0);
      for (int i = 0; i < 60; i++) {
        plain = fork.apply(plain);
        holding = fork.apply(holding);
      }
      Object message = plain;
      assertThat(copyForReceiver(message) == message).isTrue();
      assertThat(copyForReceiver(holding) != holding).isEqualTo(!(holding instanceof JsonArray));
      assertThatThrownBy(() -> cross(message))
          .hasMessageContaining("more than " + Payload.MAX_BYTES);
    }
  }

  @Test
  void eachPlaceOfASharedPartGetsCopiesOfItsOwn() {
    List<ActorRef<?>> peers =
        IntStream.range(0, 200).<ActorRef<?>>mapToObj(Samples::reference).toList();
    List<?> copy = (List<?>) copyForReceiver(List.of(peers, peers));
    assertThat(copy.get(0)).isEqualTo(copy.get(1)).isNotSameAs(copy.get(1));
  }

  /** Jackson's defaults belong to the whole JVM, and are read once. */
  @Test
  void theApplicationsLimitsForJacksonDoNotApply() throws Exception {
    Process jvm =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path"),
                TightLimits.class.getName())
            .redirectErrorStream(true)
            .start();
    assertThat(new String(jvm.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
        .contains("equal: true");
  }

  public static final class TightLimits {
    private TightLimits() {}

    public static void main(String[] arguments) {
      StreamReadConstraints.overrideDefaultStreamReadConstraints(
          StreamReadConstraints.builder().maxStringLength(100).maxNestingDepth(2).build());
      String text = "x".repeat(100_000);
      Object message =
          List.of(List.of(text), JsonObject.of("a", JsonArray.of(JsonArray.of(text, 1.5, 7))));
      Payloads payloads = Samples.registered();
      System.out.println(
          "equal: "
              + message.equals(
                  payloads.decode(payloads.encode(message, Samples::index), Samples::reference)));
    }
  }
}
