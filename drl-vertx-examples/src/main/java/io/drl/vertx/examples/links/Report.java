package io.drl.vertx.examples.links;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;

/** What a check found. A link that a page repeats counts once. */
record Report(int pages, int links, List<Problem> problems) {
  record Problem(Path page, String what) {
    static Problem unreadable(Path page, Throwable cause) {
      return new Problem(page, "cannot be read: " + cause);
    }

    static Problem noFile(Path page, String link) {
      return new Problem(page, "no such file: " + link);
    }

    static Problem noAnchor(Link link) {
      return new Problem(link.page(), "no such anchor: " + link.written());
    }
  }

  Report {
    problems =
        problems.stream()
            .sorted(Comparator.comparing(Problem::page).thenComparing(Problem::what))
            .toList();
  }
}
