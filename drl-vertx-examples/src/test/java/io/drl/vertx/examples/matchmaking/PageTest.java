package io.drl.vertx.examples.matchmaking;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.awaitility.Awaitility;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** The base of the tests in a browser. Only {@code mvn -Pbrowser test} runs them. */
abstract class PageTest {
  static final Path SCREENSHOTS = Path.of("target", "screenshots");

  Browser browser;

  boolean isOnPhone() {
    return false;
  }

  @BeforeEach
  void startBrowser(@TempDir Path folder) throws IOException {
    browser = new Browser(folder, isOnPhone());
  }

  @AfterEach
  void quitBrowser() {
    if (browser != null) {
      browser.close();
    }
  }

  void search(String subject) {
    browser.type("#subject", subject);
    browser.click("#search button");
  }

  /** The class names in the drawing. */
  List<String> names() {
    return browser.texts("#graph a text:not(.small)");
  }

  void untilChosen(String type) {
    until(() -> assertThat(browser.texts("#graph .chosen text:not(.small)")).containsExactly(type));
    until(() -> assertThat(browser.texts("#keeper")).isNotEmpty()); // it may follow the drawing
  }

  void untilText(String selector, String part) {
    until(() -> assertThat(String.join("", browser.texts(selector))).contains(part));
  }

  static void until(ThrowingRunnable assertion) {
    Awaitility.await().pollInSameThread().atMost(Duration.ofSeconds(60)).untilAsserted(assertion);
  }
}
