package io.drl.vertx.examples.links;

import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Checks the links and anchors within a folder of HTML, with an actor for each page. */
public final class LinkChecker {
  private LinkChecker() {}

  /** Prints the problems in the given folder. */
  public static void main(String[] args) throws IOException {
    if (args.length != 1 || !Files.isDirectory(Path.of(args[0]))) {
      System.err.println("Give one folder of HTML files, not: " + String.join(" ", args));
      System.exit(2);
    }
    Path folder = Path.of(args[0]).toRealPath();
    Vertx vertx = Vertx.vertx();
    Report report;
    try {
      report = check(vertx, folder).await();
    } finally {
      vertx.close().await();
    }
    for (Report.Problem problem : report.problems()) {
      System.out.println(folder.relativize(problem.page()) + ": " + problem.what());
    }
    System.out.printf(
        "%,d pages, %,d links, %,d problems%n",
        report.pages(), report.links(), report.problems().size());
  }

  static Future<Report> check(Vertx vertx, Path folder) {
    return vertx
        .executeBlocking(() -> HtmlFile.listAll(folder))
        .compose(
            files -> {
              ActorRef<Coordinator.Event> coordinator =
                  ActorSystem.of(vertx).spawn(Coordinator::new);
              Future<Report> report =
                  coordinator.ask(replyTo -> new Coordinator.Check(folder, files, replyTo), 0);
              // The answer comes when the coordinator is collected. Forgetting would delay it.
              coordinator.release();
              return report;
            });
  }
}
