package io.drl.vertx.examples.manual;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds every Java block of the manual to compiled, tested source. See CONTRIBUTING.md. */
class SnippetsTest {
  private static final Path ROOT = Path.of(Files.isDirectory(Path.of(".ci")) ? "." : "..");
  private static final Path SOURCES = ROOT.resolve("drl-vertx-examples/src");

  static Stream<Path> pages() throws IOException {
    return Stream.concat(
        Stream.of(ROOT.resolve("README.md")), Snippets.files(ROOT.resolve("docs"), ".md").stream());
  }

  @ParameterizedTest
  @MethodSource("pages")
  void pageShowsItsSources(Path page) throws IOException {
    String filled = Snippets.in(SOURCES).fill(Snippets.read(page));
    if (Boolean.getBoolean("snippets.update")) {
      Files.writeString(page, filled);
    }
    assertThat(Snippets.read(page))
        .as("%s (-Dsnippets.update=true rewrites it)", page)
        .isEqualTo(filled);
  }

  @Test
  void everySnippetIsInATestOrInAClassThatATestUses() throws IOException {
    StringBuilder tests = new StringBuilder();
    for (Path test : Snippets.files(SOURCES.resolve("test"), "Test.java")) {
      tests.append(Snippets.read(test));
    }
    List<String> untested =
        Snippets.in(SOURCES).byName().values().stream()
            .map(snippet -> snippet.file().getFileName().toString().replace(".java", ""))
            .filter(type -> !tests.toString().matches("(?s).*\\b" + type + "\\b.*"))
            .toList();
    assertThat(untested).isEmpty();
  }

  @Test
  void fillsStaleBlocksAndRefusesBlocksWithNoSource(@TempDir Path sources) throws IOException {
    Files.writeString(
        sources.resolve("A.java"),
        "  // snippet: a\n  f(\n    $1);\n  // end snippet\n  g();\n// snippet: a\nh();\n// end snippet\n");
    Snippets snippets = Snippets.in(sources);

    assertThat(snippets.fill("<!-- snippet: a -->\n```java\nold();\n```\n```sh\nls\n```\n"))
        .isEqualTo("<!-- snippet: a -->\n```java\nf(\n  $1);\n\nh();\n```\n```sh\nls\n```\n");
    assertThatIllegalStateException()
        .isThrownBy(() -> snippets.fill("Text\n```java\nf();\n```\n"))
        .withMessageContaining("line 2");
    assertThatIllegalStateException()
        .isThrownBy(() -> snippets.fill("<!-- snippet: b -->\n```java\n```\n"))
        .withMessageContaining("snippet: b");
  }
}
