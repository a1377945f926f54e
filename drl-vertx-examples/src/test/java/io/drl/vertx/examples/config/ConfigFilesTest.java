package io.drl.vertx.examples.config;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.drl.vertx.Algorithm;
import io.drl.vertx.DrlOptions;
import io.drl.vertx.examples.Program;
import io.vertx.core.DeploymentOptions;
import io.vertx.core.Vertx;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ConfigFilesTest {
  private static final Path SAMPLES =
      Path.of(Files.isDirectory(Path.of("conf")) ? "conf" : "drl-vertx-examples/conf");
  private static final DrlOptions EXPECTED =
      new DrlOptions()
          .setAlgorithm(Algorithm.HEURISTIC)
          .setAskTimeout(5000)
          .setDebug(true)
          .setSnapshotDelayByType(Map.of("Session", 2500L));

  private final Vertx vertx = Vertx.vertx();
  @TempDir Path folder;

  @AfterEach
  void close() {
    vertx.close().await();
  }

  @ParameterizedTest
  @ValueSource(strings = {"app.json", "app.yaml"})
  void theSampleOpensTheSystem(String sample) {
    FromFile.deploy(vertx, SAMPLES.resolve(sample).toAbsolutePath().toString()).await();
    assertOpenedAsExpected();
  }

  @ParameterizedTest
  @ValueSource(strings = {"app.json", "app.yaml"})
  void soDoesTheSampleAsPeopleSaveIt(String sample) throws IOException {
    FromFile.deploy(vertx, untidy(sample)).await();
    assertOpenedAsExpected();
  }

  @Test
  void aFileThatCannotBeReadIsNamed() throws IOException {
    Path file = Files.writeString(folder.resolve("app.yaml"), "drl:\n  debug: true\n", UTF_16);
    assertThatThrownBy(() -> FromFile.deploy(vertx, file.toString()).await())
        .hasMessageContainingAll("app.yaml", "UTF-8");
  }

  @Test
  void aMisspeltKeyFailsTheDeployment() throws IOException {
    Path file = Files.writeString(folder.resolve("app.yaml"), "drl:\n  ask-timeout: 5\n");
    assertThatThrownBy(() -> FromFile.deploy(vertx, file.toString()).await())
        .hasMessageContaining("Did you mean 'askTimeout'?");
  }

  @Test
  void anEmptySectionMeansTheDefaults() throws IOException {
    Path file = Files.writeString(folder.resolve("app.yaml"), "drl:\n");
    FromFile.deploy(vertx, file.toString()).await();
    assertThat(deployWith(new DrlOptions())).isIn(vertx.deploymentIDs());
  }

  @Test
  void theLauncherPassesConfToTheRoot() throws IOException {
    try (Program app =
        new Program(Launcher.class, App.class.getName(), "-conf", untidy("app.json"))) {
      assertThat(app.lineWith("Hello")).isEqualTo("Hello " + EXPECTED);
    }
  }

  @Test
  void theLauncherStopsAtABrokenConf() throws Exception {
    Path file = Files.writeString(folder.resolve("app.json"), "{\"drl\": {");
    try (Program app = new Program(Launcher.class, App.class.getName(), "-conf", file.toString())) {
      assertThat(app.lineWith("-conf must")).contains("JSON object");
      assertThat(app.exitCode()).isEqualTo(2);
    }
  }

  /** The sample with a byte-order mark, Windows line ends, a quoted number and an empty value. */
  private String untidy(String sample) throws IOException {
    String text =
        Files.readString(SAMPLES.resolve(sample))
            .replace("5000", "\" 5000\"")
            .replace("heuristic", "Heuristic ")
            .replace("\"debug\"", "\"stopTimeout\": \"\", \"debug\"")
            .replace("  debug:", "  stopTimeout:\n  debug:")
            .replaceAll("\r?\n", "\r\n");
    return Files.writeString(folder.resolve(sample), "\uFEFF" + text).toString();
  }

  // A root deploys beside an open system only if their options are equal.
  private void assertOpenedAsExpected() {
    assertThat(deployWith(EXPECTED)).isIn(vertx.deploymentIDs());
    assertThatThrownBy(() -> deployWith(new DrlOptions())).hasMessageContaining("its 'drl' config");
  }

  private String deployWith(DrlOptions options) {
    JsonObject config = JsonObject.of("drl", options.toJson());
    return vertx.deployVerticle(App::new, new DeploymentOptions().setConfig(config)).await();
  }
}
