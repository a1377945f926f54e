package io.drl.vertx.benchmarks.report;

import io.drl.vertx.benchmarks.harness.Jvm;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The latest outcome of each row, with where it was measured. Owned by the main thread. */
public final class Results {
  private final List<String> order;
  private final Map<String, JsonObject> rows = new HashMap<>();

  public Results(List<String> order) {
    this.order = order;
  }

  /** A file that does not exist has no rows. */
  public static Results read(Path file, List<String> order) throws IOException {
    Results results = new Results(order);
    if (Files.exists(file)) {
      JsonObject json = new JsonObject(Files.readString(file));
      json.fieldNames().forEach(row -> results.rows.put(row, json.getJsonObject(row)));
    }
    return results;
  }

  public void write(Path file) throws IOException {
    JsonObject json = new JsonObject();
    order.stream().filter(rows::containsKey).forEach(row -> json.put(row, rows.get(row)));
    Files.createDirectories(file.toAbsolutePath().getParent());
    Files.writeString(file, json.encodePrettily() + "\n");
  }

  public void put(String row, Outcome outcome, Jvm jvm) throws IOException {
    if (!outcome.figures().isEmpty()) {
      rows.put(
          row,
          new JsonObject()
              .put(
                  "figures", new JsonArray(outcome.figures().stream().map(Figure::toJson).toList()))
              .put(
                  "timings", new JsonArray(outcome.timings().stream().map(Timing::toJson).toList()))
              .put("machine", Machine.describe(jvm))
              .put("quick", jvm.quick()));
    }
  }

  /** Replaces whole rows, so that both sides of a ratio always come from one run. */
  public void merge(Results newer) {
    rows.putAll(newer.rows);
  }

  public boolean hasQuickRows() {
    return rows.values().stream().anyMatch(row -> row.getBoolean("quick"));
  }

  List<String> names() {
    return order.stream().filter(rows::containsKey).toList();
  }

  List<Figure> figures(String row) {
    return list(row, "figures").map(Figure::fromJson).toList();
  }

  public List<Timing> timings() {
    return names().stream().flatMap(row -> list(row, "timings")).map(Timing::fromJson).toList();
  }

  String machine(String row) {
    return Objects.requireNonNull(rows.get(row)).getString("machine");
  }

  private Stream<JsonObject> list(String row, String key) {
    JsonArray array = Objects.requireNonNull(rows.get(row)).getJsonArray(key);
    return IntStream.range(0, array.size()).mapToObj(array::getJsonObject);
  }
}
