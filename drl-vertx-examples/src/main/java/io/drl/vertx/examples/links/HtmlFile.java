package io.drl.vertx.examples.links;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.drl.vertx.examples.links.Report.Problem;
import java.io.IOException;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;

/**
 * One page's anchors, its links to files that exist, and its links to files that do not. Links to
 * other sites are left out. Reading blocks; the result is not changed afterwards.
 */
record HtmlFile(Set<String> anchors, List<Link> links, List<Problem> missing) {
  private static final Pattern HTML = Pattern.compile("(?is).*\\.x?html?");
  private static final Pattern OTHER_SITE = Pattern.compile("(?is)([a-z][a-z0-9+.-]*:|//).*");

  static List<Path> listAll(Path folder) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files
          .filter(file -> HTML.matcher(file.toString()).matches() && Files.isRegularFile(file))
          .toList();
    }
  }

  static HtmlFile read(Path folder, Path page) throws IOException {
    Document document = Jsoup.parse(page);
    Set<String> anchors = new HashSet<>(document.select("[id]").eachAttr("id"));
    anchors.addAll(document.select("a[name]").eachAttr("name"));

    String base = document.select("base[href]").attr("href").strip();
    Set<String> written = new HashSet<>();
    if (!OTHER_SITE.matcher(base).matches()) {
      document.select("[href]:not(base)").forEach(e -> written.add(e.attr("href").strip()));
      document.select("[src]").forEach(e -> written.add(e.attr("src").strip()));
      written.removeIf(OTHER_SITE.asMatchPredicate());
    }

    List<Link> links = new ArrayList<>();
    List<Problem> missing = new ArrayList<>();
    for (String link : written) {
      try {
        Path target = resolve(folder, resolve(folder, page, base), link);
        if (Files.isDirectory(target) && Files.exists(target.resolve("index.html"))) {
          target = target.resolve("index.html");
        }
        if (Files.exists(target)) {
          int hash = link.indexOf('#');
          links.add(new Link(page, link, target, hash < 0 ? "" : link.substring(hash + 1)));
        } else {
          missing.add(Problem.noFile(page, link));
        }
      } catch (InvalidPathException e) {
        missing.add(Problem.noFile(page, link));
      }
    }
    return new HtmlFile(anchors, links, missing);
  }

  int linkCount() {
    return links.size() + missing.size();
  }

  /** Whether a browser would find this fragment here. */
  boolean has(String fragment) {
    return fragment.isEmpty()
        || fragment.equalsIgnoreCase("top")
        || anchors.contains(fragment)
        || anchors.contains(decode(fragment));
  }

  private static Path resolve(Path folder, Path from, String link) {
    String path = decode(link.replaceFirst("(?s)[?#].*", ""));
    if (path.isEmpty()) {
      return from;
    }
    if (path.startsWith("/")) {
      return folder.resolve("." + path).normalize();
    }
    return (Files.isDirectory(from) ? from.resolve(path) : from.resolveSibling(path)).normalize();
  }

  // URLDecoder is meant for forms. In a link, "+" and a "%" that starts no escape are themselves.
  private static String decode(String text) {
    return URLDecoder.decode(
        text.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B"), UTF_8);
  }
}
