package io.drl.vertx.examples.config;

import io.drl.vertx.Actor;
import io.drl.vertx.DrlOptions;
import io.vertx.core.Future;
import io.vertx.core.json.JsonObject;
import java.util.Objects;

/** A root actor that prints the options which its deployment opened the system with. */
public final class App extends Actor<Void> {
  /** Called by the launcher. */
  public App() {}

  @Override
  public Future<?> start() {
    JsonObject drl =
        config().getValue("drl") instanceof JsonObject object ? object : JsonObject.of();
    Object greeting = Objects.requireNonNullElse(config().getValue("greeting"), "Started");
    System.out.println(greeting + " " + new DrlOptions(drl));
    return Future.succeededFuture();
  }

  @Override
  protected void receive(Void nothing) {}
}
