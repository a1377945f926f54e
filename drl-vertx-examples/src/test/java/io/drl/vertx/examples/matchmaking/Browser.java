package io.drl.vertx.examples.matchmaking;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.awaitility.Awaitility;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.WindowType;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;
import org.openqa.selenium.remote.RemoteWebDriver;

/**
 * Headless Chromium, driven by Selenium. The driver and the browser are on the PATH, or are named
 * by {@code -Dchromedriver} and {@code -Dchromium}. Used by one thread.
 */
final class Browser implements AutoCloseable {
  private final ChromeDriverService service;
  private final RemoteWebDriver driver;
  private final Path downloads;

  /** Keeps its files in the folder. A phone's screen is 390 px wide. */
  Browser(Path folder, boolean phone) throws IOException {
    downloads = Files.createDirectory(folder.resolve("downloads"));
    ChromeOptions options = options(folder.resolve("profile"));
    options.setExperimentalOption(
        "prefs",
        Map.of(
            "download.default_directory",
            downloads.toString(),
            "profile.default_content_setting_values.automatic_downloads",
            1));
    if (phone) {
      options.setExperimentalOption(
          "mobileEmulation", Map.of("deviceMetrics", Map.of("width", 390, "height", 700)));
    }
    File chromedriver =
        find("chromedriver")
            .orElseThrow(
                () ->
                    new IOException("Put chromedriver on the PATH, or give -Dchromedriver=FILE."));
    service = new ChromeDriverService.Builder().usingDriverExecutable(chromedriver).build();
    service.start();
    try {
      // Not ChromeDriver, which needs Selenium Manager: the build leaves that out.
      driver = new RemoteWebDriver(service.getUrl(), options, /* enableTracing= */ false);
    } catch (RuntimeException e) {
      service.stop();
      throw e;
    }
  }

  private static ChromeOptions options(Path profile) {
    ChromeOptions options = new ChromeOptions();
    options.addArguments(
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--hide-scrollbars",
        "--window-size=1200,1020",
        "--user-data-dir=" + profile);
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox"); // Chromium does not start as root otherwise
    }
    find("chromium").ifPresent(options::setBinary); // or else the driver looks in the usual places
    options.setImplicitWaitTimeout(Duration.ofSeconds(30));
    options.setCapability(ChromeOptions.LOGGING_PREFS, Map.of(LogType.BROWSER, "SEVERE"));
    return options;
  }

  /** The file that the system property of this name gives, or else the program on the PATH. */
  private static Optional<File> find(String program) {
    String given = System.getProperty(program);
    if (given != null) {
      return Optional.of(new File(given));
    }
    return Arrays.stream(System.getenv("PATH").split(File.pathSeparator, -1))
        .flatMap(
            folder -> List.of(program, program + ".exe").stream().map(it -> new File(folder, it)))
        .filter(file -> file.isFile() && file.canExecute())
        .findFirst();
  }

  void open(String url) {
    driver.get(url);
  }

  /** Opens a page in a new tab, moves there, and gives the tab's handle. */
  String openTab(String url) {
    driver.switchTo().newWindow(WindowType.TAB).get(url);
    return tab();
  }

  String tab() {
    return driver.getWindowHandle();
  }

  void moveTo(String tab) {
    driver.switchTo().window(tab);
  }

  void closeTab(String tab) {
    driver.switchTo().window(tab).close();
  }

  void back() {
    driver.navigate().back();
  }

  /** Waits for an element and clicks it with the pointer. */
  void click(String selector) {
    element(selector).click();
  }

  void type(String selector, String text) {
    WebElement field = element(selector);
    field.clear();
    field.sendKeys(text);
  }

  void pressEnterOn(String selector) {
    element(selector).sendKeys(Keys.ENTER);
  }

  /** Clicks a link, and gives the text of the file that it saves. */
  String download(String selector) throws IOException {
    Path file = downloads.resolve(element(selector).getDomAttribute("download"));
    click(selector);
    Awaitility.await()
        .atMost(Duration.ofSeconds(30))
        .until(() -> Files.exists(file) && Files.size(file) > 0);
    String text = Files.readString(file);
    Files.delete(file);
    return text;
  }

  /** Evaluates an expression for each element that matches, which it calls {@code e}. */
  List<?> measure(String selector, String expression) {
    return (List<?>)
        driver.executeScript(
            "return [...document.querySelectorAll(arguments[0])].map(e => " + expression + ")",
            selector);
  }

  /** The text of each element that matches now, read in one step because the page redraws. */
  List<String> texts(String selector) {
    return measure(selector, "e.textContent").stream().map(String.class::cast).toList();
  }

  /** The errors in the console since the last call, violations of the page's policy included. */
  List<String> errors() {
    return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
        .map(LogEntry::getMessage)
        .toList();
  }

  void screenshot(Path file) throws IOException {
    Files.createDirectories(file.getParent());
    Files.write(file, driver.getScreenshotAs(OutputType.BYTES));
  }

  @Override
  public void close() {
    try {
      driver.quit();
    } finally {
      service.stop();
    }
  }

  private WebElement element(String selector) {
    return driver.findElement(By.cssSelector(selector));
  }
}
