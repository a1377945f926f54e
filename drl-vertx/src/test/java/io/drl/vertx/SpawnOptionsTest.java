package io.drl.vertx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.vertx.core.ThreadingModel;
import io.vertx.core.json.JsonObject;
import org.junit.jupiter.api.Test;

class SpawnOptionsTest {
  private final SpawnOptions changed =
      new SpawnOptions()
          .setPlacement(Placement.SPREAD)
          .setThreadingModel(ThreadingModel.WORKER)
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
}
