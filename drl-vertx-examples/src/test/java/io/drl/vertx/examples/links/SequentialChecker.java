package io.drl.vertx.examples.links;

import io.drl.vertx.examples.links.Report.Problem;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The link check as two plain loops on the caller's thread, to compare the actors with. */
final class SequentialChecker {
  private SequentialChecker() {}

  static Report check(Path folder) throws IOException {
    Map<Path, HtmlFile> pages = new HashMap<>();
    for (Path file : HtmlFile.listAll(folder)) {
      pages.put(file, HtmlFile.read(folder, file));
    }
    int links = 0;
    List<Problem> problems = new ArrayList<>();
    for (HtmlFile page : pages.values()) {
      links += page.linkCount();
      problems.addAll(page.missing());
      for (Link link : page.links()) {
        HtmlFile target = pages.get(link.target());
        if (target != null && !target.has(link.fragment())) {
          problems.add(Problem.noAnchor(link));
        }
      }
    }
    return new Report(pages.size(), links, problems);
  }
}
