package io.drl.vertx;

import io.vertx.codegen.annotations.DataObject;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Why one actor is alive: a keeper, and a path of references from there. It keeps nothing alive.
 */
@DataObject
public final class KeepAlive {

  /**
   * One actor on a path.
   *
   * @param address its address
   * @param type the name of its verticle's class, or {@code ?} if it could not be seen
   * @param node the name of its node
   */
  public record Step(String address, String type, String node) {}

  private final JsonObject json;

  /**
   * Reads the form that {@link #toJson} writes.
   *
   * @param json the explanation, which is copied
   */
  public KeepAlive(JsonObject json) {
    this.json = json.copy();
  }

  /**
   * Names the cause.
   *
   * @return what keeps the first actor of the path
   */
  public Keeper keeper() {
    return Keeper.valueOf(json.getString("keeper", Keeper.UNKNOWN.name()));
  }

  /**
   * Describes the cause.
   *
   * @return a sentence about the first actor of the path, for people to read
   */
  public String detail() {
    return json.getString("detail", "");
  }

  /**
   * Tells where an outside reference, a hold or an ask was made.
   *
   * @return stack frames, one to a line; null for other keepers, or without the {@code debug}
   *     option
   */
  public @Nullable String origin() {
    return json.getString("origin");
  }

  /**
   * Lists the actors from the one that the keeper keeps to the one that was asked about. Each has a
   * reference to the next.
   *
   * @return the path, or of a longer one the first and the last 25 actors
   */
  public List<Step> path() {
    return json.getJsonArray("path", new JsonArray()).stream()
        .map(JsonObject.class::cast)
        .map(it -> new Step(it.getString("address"), it.getString("type"), it.getString("node")))
        .toList();
  }

  /**
   * Counts what a long path leaves out.
   *
   * @return how many actors belong in the middle of {@link #path}
   */
  public long omitted() {
    return json.getLong("omitted", 0L);
  }

  /**
   * Writes the explanation.
   *
   * @return a new object
   */
  public JsonObject toJson() {
    return json.copy();
  }

  /** The explanation in a few lines, for people to read. */
  @Override
  public String toString() {
    List<Step> path = path();
    boolean crossesNodes = path.stream().map(Step::node).distinct().count() > 1;
    StringBuilder text = new StringBuilder().append(keeper()).append(": ").append(detail());
    for (int i = 0; i < path.size(); i++) {
      if (omitted() > 0 && i == path.size() / 2) {
        text.append("\n  -> (").append(omitted()).append(" more)");
      }
      Step step = path.get(i);
      text.append(i == 0 ? "\n  " : "\n  -> ").append(step.type()).append(" at ");
      text.append(step.address()).append(crossesNodes ? " on " + step.node() : "");
    }
    String origin = origin();
    if (origin != null) {
      text.append("\nThe keeper was made");
      origin.lines().forEach(frame -> text.append("\n    at ").append(frame));
    }
    return text.toString();
  }
}
