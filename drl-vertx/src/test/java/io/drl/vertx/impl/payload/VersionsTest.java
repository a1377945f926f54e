package io.drl.vertx.impl.payload;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.drl.vertx.codecs.Payload;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Sender and receiver have different versions of a class. */
class VersionsTest {
  @TempDir Path folder;

  @Test
  void componentsAreMatchedByName() {
    assertThat(
            cross(
                "record R(int a, String gone, int b) {}",
                "new R(1, \"x\", 2)",
                "record R(Integer b, int a) {}"))
        .isEqualTo("R[b=2, a=1]");
  }

  @Test
  void missingComponentsAreNullZeroOrEmpty() {
    assertThat(
            cross(
                "record R() {}",
                "new R()",
                "enum E {} record R(long n, boolean b, String s, Long boxed, List<String> l, SortedSet<String> t, Map<String, E> m, EnumSet<E> e, EnumMap<E, E> em, Optional<ActorRef<String>> o, int[] a) {  R { if (a.length == 0) a = null; else throw new Error(); } }"))
        .isEqualTo(
            "R[n=0, b=false, s=null, boxed=null, l=[], t=[], m={}, e=[], em={}, o=Optional.empty, a=null]");
  }

  @Test
  void aPlainClassKeepsItsInitialValues() {
    assertThat(
            cross(
                "static class R { int a = 1; }",
                "new R()",
                "static class R { int a; int b = 7; public String toString() { return a + \" \" + b; } }"))
        .isEqualTo("1 7");
  }

  @Test
  void aSkippedComponentMayHoldUnknownTypesAndTheFirstUseOfAName() {
    assertThat(
            cross(
                "record N() {} record K(int i) {} record L() {} record R(List<Object> gone, List<Object> kept) {}",
                "new R(List.of(new N(), \"text\", new K(1)), List.of(new L(), new K(2), new L()))",
                "record K(int i, int j) {} record L() {} record R(List<Object> kept) {}"))
        .isEqualTo("R[kept=[L[], K[i=2, j=0], L[]]]");
  }

  @Test
  void aMissingReferenceIsRefusedByName() {
    assertThatThrownBy(
            () -> cross("record R() {}", "new R()", "record R(ActorRef<String> replyTo) {}"))
        .isInstanceOf(UndecodableException.class)
        .hasMessageContaining("R.replyTo is missing");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "int|1|String",
        "String|\"A\"|E",
        "List<String>|List.of()|List<Long>",
        "Integer|null|int",
        "int|1|ActorRef<String>"
      })
  void aChangedTypeIsRefusedByName(String sent, String value, String expected) {
    assertThatThrownBy(
            () ->
                cross(
                    "record R(" + sent + " size) {}",
                    "new R(" + value + ")",
                    "enum E { A } record R(" + expected + " size) {}"))
        .isInstanceOf(UndecodableException.class)
        .hasMessageContaining("R.size");
  }

  private String cross(String sender, String message, String receiver) {
    Class<?> sent = Versions.compile(folder, sender, message);
    Payload payload = registered(sent).encode(Versions.sample(sent, null), Samples::index);
    return registered(Versions.compile(folder, receiver, "null"))
        .decode(payload, Samples::reference)
        .toString();
  }

  private static Payloads registered(Class<?> version) {
    Payloads payloads = new Payloads(Samples.NO_CODECS);
    Arrays.stream(version.getDeclaredClasses()).forEach(payloads::register);
    return payloads;
  }
}
