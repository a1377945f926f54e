package io.drl.vertx.examples.links;

import io.drl.vertx.Actor;
import io.drl.vertx.ActorRef;
import io.drl.vertx.StopCause;
import io.drl.vertx.examples.links.Report.Problem;
import io.vertx.core.Future;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The actor that passes each link to its target page and gathers the problems. It counts no pending
 * work: once it is collected, no page can have anything more to say.
 */
final class Coordinator extends Actor<Coordinator.Event> {
  sealed interface Event {}

  record Check(Path folder, List<Path> files, ActorRef<Report> replyTo) implements Event {}

  record Read(HtmlFile html) implements Event {}

  record Found(Problem problem) implements Event {}

  private final Map<Path, ActorRef<Link>> pages = new HashMap<>();
  private final List<Problem> problems = new ArrayList<>();
  private int links;
  private @Nullable ActorRef<Report> replyTo;

  @Override
  protected void receive(Event event) {
    if (event instanceof Check check) {
      replyTo = check.replyTo();
      for (Path file : check.files()) {
        pages.put(file, spawn(Page::new, new Page.Task(check.folder(), file, self())));
      }
    } else if (event instanceof Read read) {
      links += read.html().linkCount();
      problems.addAll(read.html().missing());
      for (Link link : read.html().links()) {
        ActorRef<Link> target = pages.get(link.target());
        if (target != null) {
          target.tell(link);
        }
      }
    } else if (event instanceof Found found) {
      problems.add(found.problem());
    }
  }

  // After a shutdown the report would be partial. Not answering makes the caller's ask fail.
  @Override
  public Future<?> stop() {
    if (replyTo != null && stopCause() == StopCause.COLLECTED) {
      replyTo.tell(new Report(pages.size(), links, problems));
    }
    return Future.succeededFuture();
  }
}
