package io.drl.vertx;

import io.vertx.codegen.annotations.DataObject;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.util.List;

/** Some actors and the references between them. It keeps nothing alive. */
@DataObject
public final class ActorGraph {
  private final JsonObject json;

  /**
   * Reads the form that {@link #toJson} writes.
   *
   * @param json the graph, which is copied
   */
  public ActorGraph(JsonObject json) {
    this.json = json.copy();
  }

  /**
   * Tells whether this is all that was asked for.
   *
   * @return false if a limit left actors or references out
   */
  public boolean isComplete() {
    return json.getBoolean("complete", false);
  }

  /**
   * Writes the graph as {@code actors}, {@code references} and {@code complete}.
   *
   * @return a new object
   */
  public JsonObject toJson() {
    return json.copy();
  }

  /**
   * Writes the graph for Graphviz. Actors that have a keeper of their own are filled.
   *
   * @return text in the DOT language
   */
  public String toDot() {
    StringBuilder dot = new StringBuilder("digraph actors {\n  node [shape=box, style=rounded];\n");
    for (JsonObject actor : objects("actors")) {
      String address = actor.getString("address");
      String label = actor.getString("type") + "\n" + address + " on " + actor.getString("node");
      boolean kept = actor.containsKey("keeper");
      dot.append("  ").append(quote(address)).append(" [label=");
      dot.append(quote(kept ? label + "\n" + actor.getString("detail") : label));
      dot.append(kept ? ", style=\"rounded,filled\"];\n" : "];\n");
    }
    for (JsonObject reference : objects("references")) {
      dot.append("  ").append(quote(reference.getString("from")));
      dot.append(" -> ").append(quote(reference.getString("to"))).append(";\n");
    }
    return dot.append("}\n").toString();
  }

  @Override
  public String toString() {
    return json.encode();
  }

  private List<JsonObject> objects(String key) {
    return json.getJsonArray(key, new JsonArray()).stream().map(JsonObject.class::cast).toList();
  }

  private static String quote(String text) {
    String escaped =
        text.replace("\\", "\\\\")
            .replace("\"", "\\\"")
            .replace("&", "&amp;") // Graphviz reads entities even in plain labels
            .replace("\n", "\\n")
            .replaceAll("\\p{Cntrl}", " ");
    return '"' + escaped + '"';
  }
}
