package io.drl.vertx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.vertx.core.json.JsonObject;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.NullSource;
import org.junit.jupiter.params.provider.ValueSource;

class DrlOptionsTest {
  private static DrlOptions allChanged() {
    return new DrlOptions()
        .setAlgorithm(Algorithm.HEURISTIC)
        .setSnapshotDelay(2)
        .setMaxSnapshotDelay(3)
        .setSnapshotDelayByType(Map.of("Game", 4L))
        .setAskTimeout(0)
        .setStopTimeout(5)
        .setKeyLinger(0)
        .setJvmCollectionBudget(0)
        .setMaxJvmCollectionInterval(9)
        .setDebug(true)
        .setNodeName("7")
        .setTopology(Topology.PARENT)
        .setHeartbeatInterval(6)
        .setLinkBufferSize(5_000_000_000L)
        .setNodeLossGrace(8)
        .setNodeLossRecovery(false);
  }

  @Test
  void defaults() {
    assertThat(new DrlOptions().toJson())
        .isEqualTo(
            new JsonObject(
                """
        {"algorithm": "chain", "snapshotDelay": 10, "maxSnapshotDelay": 1000,
         "snapshotDelayByType": {}, "askTimeout": 30000, "stopTimeout": 10000, "debug": false,
         "topology": "gossip", "heartbeatInterval": 1000, "linkBufferSize": 67108864,
         "nodeLossGrace": 60000, "nodeLossRecovery": true,
         "jvmCollectionBudget": 5, "maxJvmCollectionInterval": 60000, "keyLinger": 60000}
        """));
  }

  @Test
  void everyOptionSurvivesJsonAndCopying() {
    DrlOptions read = new DrlOptions(new JsonObject(allChanged().toJson().encode()));
    assertThat(read).usingRecursiveComparison().isEqualTo(allChanged());
    assertThat(read)
        .isEqualTo(allChanged())
        .hasSameHashCodeAs(allChanged())
        .isNotEqualTo(new DrlOptions());
    assertThat(new DrlOptions(allChanged())).usingRecursiveComparison().isEqualTo(allChanged());
  }

  @Test
  void readsValuesAsEnvironmentVariablesGiveThem() {
    JsonObject json =
        new JsonObject(
            """
        {"algorithm": " Heuristic\\r", "snapshotDelay": " 2 ", "maxSnapshotDelay": 3.0,
         "snapshotDelayByType": "{\\"Game\\": \\"4\\", \\"Clock\\": \\"\\"}", "askTimeout": "0",
         "stopTimeout": "5", "debug": "TRUE ", "nodeName": 7, "topology": "PARENT",
         " heartbeatInterval ": "6", "linkBufferSize": 5e9, "nodeLossGrace": "+8",
         "nodeLossRecovery": "False", "jvmCollectionBudget": "0", "maxJvmCollectionInterval": 9,
         "keyLinger": "0"}
        """);
    assertThat(new DrlOptions(json)).isEqualTo(allChanged());
  }

  @ParameterizedTest
  @NullSource
  @ValueSource(strings = {"", " \r"})
  void emptyValuesAreDefaults(String empty) {
    JsonObject json = new JsonObject();
    allChanged().toJson().fieldNames().forEach(key -> json.put(key, empty));
    assertThat(new DrlOptions(json)).isEqualTo(new DrlOptions());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          algorithm           | "fast"              | one of chain, heuristic
          topology            | 1                   | one of gossip, parent
          snapshotDelay       | 0                   | milliseconds from 1
          snapshotDelay       | 1.5                 | whole number
          snapshotDelay       | "10ms"              | milliseconds
          askTimeout          | -1                  | milliseconds from 0
          askTimeout          | "30,000"            | whole number
          askTimeout          | "30.000"            | whole number
          askTimeout          | 9223372036854775808 | to 9223372036854775807
          askTimeout          | "1e999999999"       | whole number
          stopTimeout         | true                | whole number
          keyLinger           | -1                  | milliseconds from 0
          keyLinger           | 0.5                 | whole number
          keyLinger           | "1m"                | milliseconds
          linkBufferSize      | "64M"               | bytes
          debug               | "yes"               | true or false
          nodeName            | ["a"]               | a string
          snapshotDelayByType | 5                   | a JSON object
          snapshotDelayByType | "{oops"             | a JSON object
          snapshotDelayByType | {"Game": 0}         | snapshotDelayByType.Game
          snapshotDelayByType | {"": 1}             | class names
          """)
  void refusesBadValues(String key, String value, String allowed) {
    JsonObject json = new JsonObject("{\"" + key + "\": " + value + "}");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new DrlOptions(json))
        .withMessageContainingAll(key, allowed);
  }

  @Test
  void refusesAnUnknownKeyEvenWithNoValue() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new DrlOptions(new JsonObject().putNull("SNAPSHOT_DELAY")))
        .withMessageContainingAll(
            "'SNAPSHOT_DELAY'", "Did you mean 'snapshotDelay'?", "nodeLossRecovery");
  }

  @Test
  void settersRefuseWhatJsonDoes() {
    DrlOptions options = new DrlOptions();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> options.setSnapshotDelay(0))
        .withMessageContaining("snapshotDelay");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> options.setAlgorithm(null))
        .withMessageContaining("algorithm");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> options.setKeyLinger(-1))
        .withMessageContaining("keyLinger");
    assertThat(options).isEqualTo(new DrlOptions());
  }

  @Test
  void keepsItsOwnCopyOfTheDelays() {
    Map<String, Long> delays = new HashMap<>(Map.of("Game", 4L));
    DrlOptions options = new DrlOptions().setSnapshotDelayByType(delays);
    delays.clear();
    assertThat(options.getSnapshotDelayByType()).isEqualTo(Map.of("Game", 4L));
  }

  @ParameterizedTest
  @ValueSource(strings = {"-1", "101", "0.5", "5%", "lots"})
  void aBudgetIsAWholePercent(String bad) {
    assertThatThrownBy(() -> new DrlOptions(JsonObject.of("jvmCollectionBudget", bad)))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContainingAll("jvmCollectionBudget", "from 0 to 100", bad);
  }
}
