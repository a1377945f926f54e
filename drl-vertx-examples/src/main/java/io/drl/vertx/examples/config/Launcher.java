package io.drl.vertx.examples.config;

import io.vertx.core.json.JsonObject;
import io.vertx.launcher.application.VertxApplication;
import io.vertx.launcher.application.VertxApplicationHooks;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The Vert.x application launcher, made to stop at a {@code -conf} that it cannot read. Left alone,
 * it would log a warning and start with the defaults.
 */
public final class Launcher {
  private Launcher() {}

  /** Takes the launcher's own arguments: a verticle class, and {@code -conf FILE}. */
  public static void main(String[] args) {
    boolean wanted = Arrays.stream(args).anyMatch(arg -> arg.matches("(?s)--?conf(=.*)?"));
    VertxApplicationHooks hooks =
        new VertxApplicationHooks() {
          @Override
          public @Nullable JsonObject afterConfigParsed(@Nullable JsonObject config) {
            if (wanted && config == null) {
              System.err.println("-conf must name a file that holds one JSON object");
              System.exit(2);
            }
            return config;
          }
        };
    new VertxApplication(args, hooks).launch();
  }
}
