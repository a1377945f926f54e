package io.drl.vertx.benchmarks.report;

import io.drl.vertx.benchmarks.harness.Way;
import io.vertx.core.json.JsonObject;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The milliseconds of one workload, for each way that was measured. Immutable. */
public record Timing(String workload, Map<Way, Rounds> millis, int plainLoops) {

  public Timing {
    millis = Map.copyOf(millis);
  }

  boolean has(Way way) {
    return millis.containsKey(way);
  }

  public Rounds ratio(Way way, Way other) {
    return of(way).over(of(other));
  }

  List<Way> ways() {
    return Arrays.stream(Way.values()).filter(this::has).toList();
  }

  public Rounds of(Way way) {
    return Objects.requireNonNull(millis.get(way));
  }

  JsonObject toJson() {
    JsonObject json = new JsonObject().put("workload", workload);
    ways().forEach(way -> json.put(way.label(), of(way).toJson()));
    return json.put("plainLoops", plainLoops);
  }

  static Timing fromJson(JsonObject json) {
    Map<Way, Rounds> millis = new EnumMap<>(Way.class);
    for (Way way : Way.values()) {
      if (json.containsKey(way.label())) {
        millis.put(way, Rounds.fromJson(json.getValue(way.label())));
      }
    }
    return new Timing(json.getString("workload"), millis, json.getInteger("plainLoops"));
  }
}
