package io.drl.vertx.examples.manual;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The marked regions of a source tree, by name, and the pages that show them. Immutable. */
record Snippets(Map<String, Snippet> byName) {
  private static final Pattern REGION =
      Pattern.compile(
          "^ *// snippet: (\\S+)\n(?:((?s:.*?))^ *// end snippet$)?", Pattern.MULTILINE);
  private static final Pattern BLOCK =
      Pattern.compile(
          "(?:^ *<!-- snippet: (\\S+) -->\\s*?)?^( *)(```|~~~) *(?i:java)\\b.*\n((?s:.*?))^ *\\3",
          Pattern.MULTILINE);

  record Snippet(Path file, String code) {}

  static Snippets in(Path sources) throws IOException {
    Map<String, Snippet> byName = new TreeMap<>();
    for (Path file : files(sources, ".java")) {
      Matcher region = REGION.matcher(read(file));
      while (region.find()) {
        String name = region.group(1);
        if (region.group(2) == null || REGION.matcher(region.group(2)).find()) {
          throw new IllegalStateException(file + ": snippet " + name + " has no '// end snippet'");
        }
        String code = region.group(2).stripTrailing().stripIndent().strip() + "\n";
        byName.merge(
            name,
            new Snippet(file, code),
            (first, next) -> {
              if (!first.file().equals(file)) {
                throw new IllegalStateException(
                    "Snippet " + name + " is in both " + first.file() + " and " + file);
              }
              return new Snippet(file, first.code() + "\n" + next.code());
            });
      }
    }
    return new Snippets(byName);
  }

  /** Returns the page with each Java block set to its source. */
  String fill(String page) {
    return BLOCK
        .matcher(page)
        .replaceAll(
            block -> {
              String line = "line " + page.substring(0, block.start(4)).lines().count();
              if (block.group(1) == null) {
                throw new IllegalStateException(
                    "The Java block at " + line + " needs '<!-- snippet: NAME -->' above it");
              }
              Snippet snippet = byName.get(block.group(1));
              if (snippet == null) {
                throw new IllegalStateException(
                    "No source has '// snippet: " + block.group(1) + "', which " + line + " names");
              }
              return Matcher.quoteReplacement(
                  page.substring(block.start(), block.start(4))
                      + snippet.code().replaceAll("(?m)^(?=.)", block.group(2))
                      + page.substring(block.end(4), block.end()));
            });
  }

  static List<Path> files(Path folder, String suffix) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return new ArrayList<>(
          files.filter(file -> file.toString().endsWith(suffix)).sorted().toList());
    }
  }

  static String read(Path file) throws IOException {
    return Files.readString(file).replace("\r\n", "\n");
  }
}
