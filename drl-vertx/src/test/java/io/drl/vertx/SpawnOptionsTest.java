package io.drl.vertx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.vertx.core.ThreadingModel;
import io.vertx.core.json.JsonObject;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SpawnOptionsTest {
  private final SpawnOptions changed =
      new SpawnOptions()
          .setPlacement(Placement.SPREAD)
          .setThreadingModel(ThreadingModel.WORKER)
          .setOnFailure(FailurePolicy.RESTART)
          .setMailboxCapacity(7)
          .setConfig(JsonObject.of("size", 3L));

  @Test
  void defaults() {
    assertThat(new SpawnOptions().toJson())
        .isEqualTo(JsonObject.of("placement", "auto", "threadingModel", "event_loop"));
  }

  @Test
  void everyOptionSurvivesJson() {
    assertThat(new SpawnOptions(new JsonObject(changed.toJson().encode())))
        .isEqualTo(changed)
        .hasSameHashCodeAs(changed)
        .isNotEqualTo(new SpawnOptions());
  }

  @Test
  void aCopyHasItsOwnConfig() {
    SpawnOptions copy = new SpawnOptions(changed);
    assertThat(copy).isEqualTo(changed);
    changed.getConfig().clear();
    assertThat(copy.getConfig()).isEqualTo(JsonObject.of("size", 3));
  }

  @Test
  void refusesTheExternalThreadingModel() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> changed.setThreadingModel(ThreadingModel.EXTERNAL))
        .withMessageContainingAll("threadingModel", "event_loop, worker, virtual_thread");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new SpawnOptions(JsonObject.of("threadingModel", "external")))
        .withMessageContaining("threadingModel");
  }

  @Test
  void byDefaultAnActorResumesAndItsMailboxHasNoLimit() {
    assertThat(new SpawnOptions(JsonObject.of("onFailure", "resume", "mailboxCapacity", 0)))
        .isEqualTo(new SpawnOptions())
        .isNotEqualTo(new SpawnOptions().setOnFailure(FailurePolicy.STOP))
        .isNotEqualTo(new SpawnOptions().setMailboxCapacity(1));
  }

  @ParameterizedTest
  @CsvSource({"stop, STOP", "restart, RESTART"})
  void theKeysOfFailuresAndMailboxes(String name, FailurePolicy policy) {
    SpawnOptions options = new SpawnOptions().setOnFailure(policy).setMailboxCapacity(7);
    assertThat(new SpawnOptions(JsonObject.of("onFailure", name, "mailboxCapacity", "7")))
        .isEqualTo(options);
    assertThat(options.toJson().getMap())
        .containsEntry("onFailure", name)
        .containsEntry("mailboxCapacity", 7);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          onFailure       | "escalate" | one of resume, stop, restart
          onFailure       | 1          | one of resume, stop, restart
          onFailure       | true       | one of resume, stop, restart
          mailboxCapacity | -1         | messages from 0
          mailboxCapacity | 1.5        | whole number
          mailboxCapacity | "1.000"    | whole number
          mailboxCapacity | "10k"      | whole number
          mailboxCapacity | 2147483648 | to 2147483647
          """)
  void refusesBadValues(String key, String value, String allowed) {
    JsonObject json = new JsonObject("{\"" + key + "\": " + value + "}");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new SpawnOptions(json))
        .withMessageContainingAll(key, allowed);
  }

  @Test
  void settersRefuseWhatJsonDoes() {
    SpawnOptions options = new SpawnOptions();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> options.setMailboxCapacity(-1))
        .withMessageContaining("mailboxCapacity");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> options.setOnFailure(null))
        .withMessageContaining("onFailure");
    assertThat(options).isEqualTo(new SpawnOptions());
  }
}
