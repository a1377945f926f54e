package io.drl.vertx.examples.config;

import io.vertx.config.ConfigRetriever;
import io.vertx.config.ConfigRetrieverOptions;
import io.vertx.config.ConfigStoreOptions;
import io.vertx.core.DeploymentOptions;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.json.JsonObject;
import java.io.IOException;

/** Deploys {@link App} with a JSON or YAML file that vertx-config has read. */
public final class FromFile {
  private FromFile() {}

  /** Starts with the given file, and exits. */
  public static void main(String[] args) {
    if (args.length != 1) {
      System.err.println("Usage: FromFile FILE.json|FILE.yaml");
      System.exit(2);
    }
    Vertx vertx = Vertx.vertx();
    boolean started =
        deploy(vertx, args[0])
            .onFailure(cause -> System.err.println(cause.getMessage()))
            .map(true)
            .otherwise(false)
            .await();
    vertx.close().await();
    System.exit(started ? 0 : 1);
  }

  static Future<String> deploy(Vertx vertx, String path) {
    // snippet: config-file
    String format = path.matches("(?i).*\\.ya?ml") ? "yaml" : "json";
    var file = new ConfigStoreOptions().setType("file").setFormat(format);
    file.setConfig(JsonObject.of("path", path));
    var retriever = ConfigRetriever.create(vertx, new ConfigRetrieverOptions().addStore(file));

    return retriever
        .getConfig()
        .eventually(retriever::close)
        .recover(cause -> Future.failedFuture(unreadable(path, format, cause)))
        .compose(json -> vertx.deployVerticle(App::new, new DeploymentOptions().setConfig(json)));
    // end snippet
  }

  // vertx-config names neither the file nor the encoding that it expected.
  private static IOException unreadable(String path, String format, Throwable cause) {
    return new IOException(
        path + " must be a UTF-8 file that holds one " + format + " object: " + cause, cause);
  }
}
