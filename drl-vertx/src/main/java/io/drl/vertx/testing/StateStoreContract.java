package io.drl.vertx.testing;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;

import io.drl.vertx.StaleStateException;
import io.drl.vertx.StateStore;
import io.drl.vertx.StateStore.Stored;
import io.vertx.core.Future;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/**
 * The JUnit 5 tests that every {@link StateStore} must pass. Extend this class in a test of your
 * own. Each test uses a type of its own, so the store need not be empty.
 */
public abstract class StateStoreContract {

  private static final Stored NEVER_SAVED = new Stored(0, null);
  private static final int MANY = 200;

  private final String type = "contract-" + UUID.randomUUID();

  /** Makes the tests. */
  protected StateStoreContract() {}

  /**
   * Gives the store to test. Within a test, each call must lead to the same data. Where it can,
   * each should give a new object, as another node would have.
   *
   * @return the store
   */
  protected abstract StateStore store();

  private static <T> T await(Future<T> work) {
    return Blocking.await(() -> work, "a StateStoreContract");
  }

  private static Stored version(long version) {
    return new Stored(version, "{\"version\":" + version + "}");
  }

  private static void assertStale(Future<Void> save) {
    await(save.otherwiseEmpty());
    assertInstanceOf(StaleStateException.class, save.cause());
  }

  /** A key that was never saved has version 0 and no state. */
  @Test
  public void anUnknownKeyHasNoState() {
    assertEquals(NEVER_SAVED, await(store().load(type, "ada")));
  }

  /** Each save is what the next load gives, to any node. */
  @Test
  public void eachVersionReplacesTheLast() {
    for (int version = 1; version <= 3; version++) {
      await(store().save(type, "ada", version(version)));
      assertEquals(version(version), await(store().load(type, "ada")));
    }
  }

  /** Only the version after the stored one can be saved. */
  @Test
  public void anyOtherVersionIsStaleAndChangesNothing() {
    StateStore store = store();
    assertStale(store.save(type, "ada", version(2)));
    assertEquals(NEVER_SAVED, await(store.load(type, "ada")));

    await(store.save(type, "ada", version(1)));
    await(store.save(type, "ada", version(2)));
    for (long version : new long[] {1, 2, 4}) {
      assertStale(store.save(type, "ada", new Stored(version, "{}")));
    }
    assertEquals(version(2), await(store.load(type, "ada")));
  }

  /** Otherwise an actor from before the deletion could save again. */
  @Test
  public void aDeletionKeepsItsVersion() {
    StateStore store = store();
    await(store.save(type, "ada", version(1)));
    await(store.save(type, "ada", new Stored(2, null)));

    assertEquals(new Stored(2, null), await(store.load(type, "ada")));
    assertStale(store.save(type, "ada", version(1)));
    await(store.save(type, "ada", version(3)));
  }

  /** Comparing and writing are one step, and a conflict fails no other key's save. */
  @Test
  public void ofSavesAtOnceOneWinsForEachKey() {
    List<StateStore> nodes = List.of(store(), store(), store());
    for (long version = 1; version <= 2; version++) {
      List<Future<Void>> saves = new ArrayList<>();
      for (int i = 0; i < MANY * nodes.size(); i++) {
        saves.add(
            nodes
                .get(i % nodes.size())
                .save(type, "key-" + i / nodes.size(), new Stored(version, "{\"by\":" + i + "}")));
      }
      await(Future.join(saves).otherwiseEmpty());
      for (int key = 0; key < MANY; key++) {
        List<Integer> winners =
            IntStream.range(key * nodes.size(), (key + 1) * nodes.size())
                .filter(i -> saves.get(i).succeeded())
                .boxed()
                .toList();
        assertEquals(1, winners.size(), "the saves of one version of one key that succeeded");
        assertEquals(
            new Stored(version, "{\"by\":" + winners.get(0) + "}"),
            await(nodes.get(0).load(type, "key-" + key)));
      }
      saves.stream().filter(Future::failed).forEach(StateStoreContract::assertStale);
    }
  }

  /** No two types or keys share a state, whatever text they hold. */
  @Test
  public void typesAndKeysAreAnyText() {
    List<String> texts =
        List.of(
            "",
            " ",
            "a",
            "A",
            "a ",
            ".",
            "..",
            "../a",
            "a/b",
            "a%2Fb",
            "a\\b",
            "\0",
            "\\0",
            "a\nb",
            "'; DROP TABLE drl_state; --",
            "$1",
            "{a,\"b\"}",
            "NULL",
            "\u00e9",
            "e\u0301",
            Character.toString(0x1F600),
            "k".repeat(1_024),
            "k".repeat(1_023) + "l");
    StateStore store = store();
    List<Future<Void>> saves = new ArrayList<>();
    for (int i = 0; i < texts.size(); i++) {
      saves.add(store.save(type, texts.get(i), new Stored(1, "{\"key\":" + i + "}")));
      saves.add(
          store.save(typeWith(i, texts.get(i)), "ada", new Stored(1, "{\"type\":" + i + "}")));
    }
    await(Future.all(saves));

    for (int i = 0; i < texts.size(); i++) {
      assertEquals("{\"key\":" + i + "}", await(store.load(type, texts.get(i))).json());
      assertEquals(
          "{\"type\":" + i + "}", await(store.load(typeWith(i, texts.get(i)), "ada")).json());
    }
  }

  private String typeWith(int number, String text) {
    return type + ":" + (text.length() > 900 ? text.substring(100) + number : text);
  }

  /** The text comes back as it was, with its members in order, up to the largest size. */
  @Test
  public void aStateIsKeptExactly() {
    StateStore store = store();
    String odd =
        "{\"z\":1.10,\"a\":\"\\u0000\\uD800\u00e9"
            + Character.toString(0x1F600)
            + "\",\"n\":1E+400}";
    String largest = "{\"a\":\"" + "x".repeat(StateStore.MAX_STATE_BYTES - 8) + "\"}";
    for (String json : List.of(odd, largest)) {
      await(store.save(type, "size-" + json.length(), new Stored(1, json)));
      assertEquals(json, await(store.load(type, "size-" + json.length())).json());
    }
  }
}
