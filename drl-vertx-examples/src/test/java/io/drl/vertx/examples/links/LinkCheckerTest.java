package io.drl.vertx.examples.links;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.drl.vertx.ActorSystem;
import io.drl.vertx.examples.links.Report.Problem;
import io.vertx.core.Vertx;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

class LinkCheckerTest {
  private final Vertx vertx = Vertx.vertx();
  @TempDir Path folder;

  @AfterEach
  void close() {
    vertx.close().await();
  }

  @Test
  void readsLinksAsABrowserDoes() throws Exception {
    write(
        "index.html",
        """
        <p id=here><a href="#here"></a> <a href="#top"></a> <a href="#gone"></a> <a href="#gone"></a>
        <a href="sub/#named"></a> <a href=" /sub/a%20b+c.HTM?x=1#caf%C3%A9 "></a>
        <a href="sub/#absent"></a> <img src="100%.png"> <a href="%00"></a>
        <a href="https://example.org/none"></a> <a href="//example.org"></a> <a href="mailto:a@b"></a>
        """);
    write("based.html", "<base href='sub/'><a href='index.html#named'></a>");
    Files.createDirectory(folder.resolve("sub"));
    Files.writeString(
        folder.resolve("sub/index.html"), "<a name=named href=../index.html#here>", UTF_16);
    Files.writeString(
        folder.resolve("sub/a b+c.HTM"), "<meta charset=iso-8859-1><p id=café>", ISO_8859_1);

    Report report = check(folder);

    assertThat(report.problems())
        .map(Problem::what)
        .containsExactly(
            "no such anchor: #gone",
            "no such anchor: sub/#absent",
            "no such file: %00",
            "no such file: 100%.png");
    assertThat(report.pages()).isEqualTo(4);
    assertThat(report.links()).isEqualTo(10);
  }

  @Test
  void answersForAnEmptyFolder() throws Exception {
    assertThat(check(folder)).isEqualTo(new Report(0, 0, List.of()));
  }

  @Test
  void agreesWithTheSequentialCheckerAndLeavesNoActor() throws Exception {
    Random random = new Random(1);
    for (int page = 0; page < 300; page++) {
      StringBuilder html = new StringBuilder();
      for (int link = 0; link < 20; link++) {
        html.append(
            "<a id=a%d href=%d.html#a%d></a>"
                .formatted(link, random.nextInt(310), random.nextInt(22)));
      }
      write(page + ".html", html.toString());
    }

    Report report = check(folder);

    assertThat(report.problems()).isNotEmpty();
    assertThat(report).isEqualTo(SequentialChecker.check(folder));
    await().until(() -> ActorSystem.of(vertx).statistics().getLive() == 0);
  }

  @Test
  @EnabledIfSystemProperty(named = "pages", matches = ".+", disabledReason = "needs -Dpages=FOLDER")
  void agreesWithTheSequentialCheckerOnRealPages() throws Exception {
    Path real = Path.of(System.getProperty("pages")).toRealPath();
    assertThat(check(real)).isEqualTo(SequentialChecker.check(real));
  }

  private Report check(Path pages) throws TimeoutException {
    return LinkChecker.check(vertx, pages).await(120, SECONDS);
  }

  private void write(String name, String html) throws IOException {
    Files.writeString(folder.resolve(name), html);
  }
}
