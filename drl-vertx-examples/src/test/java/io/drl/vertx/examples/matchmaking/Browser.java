package io.drl.vertx.examples.matchmaking;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Headless Chromium, driven over the WebDriver protocol. The driver is {@code -Dchromedriver} or on
 * the PATH, and finds the browser itself unless {@code -Dchromium} names it. Used by one thread.
 */
final class Browser implements AutoCloseable {
  private static final Pattern STARTED = Pattern.compile("started successfully on port (\\d+)");

  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final Process driver;
  private final String session;

  Browser(Path profile) throws IOException {
    driver =
        new ProcessBuilder(System.getProperty("chromedriver", "chromedriver"), "--port=0")
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    try {
      String sessions = "http://127.0.0.1:" + portOf(driver) + "/session";
      JsonObject made = (JsonObject) call("POST", sessions, capabilities(profile));
      session = sessions + "/" + made.getString("sessionId");
    } catch (IOException | RuntimeException e) {
      driver.destroy();
      throw e;
    }
  }

  private static String portOf(Process driver) throws IOException {
    BufferedReader output = driver.inputReader(UTF_8);
    for (String line = output.readLine(); line != null; line = output.readLine()) {
      Matcher started = STARTED.matcher(line);
      if (started.find()) {
        return started.group(1);
      }
    }
    throw new IOException("chromedriver ended before it listened.");
  }

  private static JsonObject capabilities(Path profile) {
    List<String> flags =
        new ArrayList<>(
            List.of(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--hide-scrollbars",
                "--window-size=1200,1100",
                "--user-data-dir=" + profile));
    if (System.getProperty("user.name").equals("root")) {
      flags.add("--no-sandbox"); // Chromium does not start as root otherwise
    }
    JsonObject options = JsonObject.of("args", flags);
    if (System.getProperty("chromium") != null) {
      options.put("binary", System.getProperty("chromium"));
    }
    JsonObject wanted =
        JsonObject.of(
            "goog:chromeOptions", options,
            "goog:loggingPrefs", JsonObject.of("browser", "SEVERE"),
            "timeouts", JsonObject.of("implicit", 30_000));
    return JsonObject.of("capabilities", JsonObject.of("alwaysMatch", wanted));
  }

  void open(String url) {
    post("/url", JsonObject.of("url", url));
  }

  void back() {
    post("/back", new JsonObject());
  }

  /** Waits for an element and clicks it with the pointer. */
  void click(String selector) {
    post(element(selector) + "/click", new JsonObject());
  }

  void type(String selector, String text) {
    post(element(selector) + "/clear", new JsonObject());
    post(element(selector) + "/value", JsonObject.of("text", text));
  }

  /** The text of each element that matches now. */
  List<String> texts(String selector) {
    String script = "return [...document.querySelectorAll(arguments[0])].map(e => e.textContent)";
    Object texts =
        post("/execute/sync", JsonObject.of("script", script, "args", List.of(selector)));
    return ((JsonArray) texts).stream().map(String.class::cast).toList();
  }

  /** The errors in the console since the last call, violations of the page's policy included. */
  List<String> errors() {
    return ((JsonArray) post("/se/log", JsonObject.of("type", "browser")))
        .stream().map(entry -> ((JsonObject) entry).getString("message")).toList();
  }

  void screenshot(Path file) throws IOException {
    Files.createDirectories(file.getParent());
    Object image = call("GET", session + element("body") + "/screenshot", null);
    Files.write(file, Base64.getDecoder().decode((String) image));
  }

  @Override
  public void close() {
    try {
      call("DELETE", session, null);
    } finally {
      driver.destroy();
    }
  }

  private String element(String selector) {
    Object found = post("/element", JsonObject.of("using", "css selector", "value", selector));
    return "/element/" + ((JsonObject) found).iterator().next().getValue();
  }

  private Object post(String command, JsonObject body) {
    return call("POST", session + command, body);
  }

  private Object call(String method, String url, JsonObject body) {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(url))
            .timeout(Duration.ofMinutes(2))
            .method(method, HttpRequest.BodyPublishers.ofString(body == null ? "" : body.encode()))
            .build();
    try {
      HttpResponse<String> response = client.send(request, HttpResponse.BodyHandlers.ofString());
      if (response.statusCode() != 200) {
        throw new IllegalStateException(method + " " + url + " failed: " + response.body());
      }
      return new JsonObject(response.body()).getValue("value");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException(e);
    }
  }
}
