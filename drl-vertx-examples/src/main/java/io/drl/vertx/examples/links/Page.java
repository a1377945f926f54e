package io.drl.vertx.examples.links;

import io.drl.vertx.Actor;
import io.drl.vertx.ActorRef;
import io.drl.vertx.examples.links.Report.Problem;
import io.vertx.core.Future;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** The actor for one page: reports the links out of it, and checks the links into it. */
final class Page extends Actor<Link> {
  record Task(Path folder, Path file, ActorRef<Coordinator.Event> coordinator) {}

  private final Task task;
  private @Nullable HtmlFile html;

  Page(Task task) {
    this.task = task;
  }

  // Links that arrive before the page has been read wait for this future.
  @Override
  public Future<?> start() {
    return vertx
        .executeBlocking(() -> HtmlFile.read(task.folder(), task.file()), false)
        .onSuccess(
            read -> {
              html = read;
              task.coordinator().tell(new Coordinator.Read(read));
            })
        .onFailure(
            cause ->
                task.coordinator()
                    .tell(new Coordinator.Found(Problem.unreadable(task.file(), cause))))
        .otherwiseEmpty();
  }

  @Override
  protected void receive(Link link) {
    if (html != null && !html.has(link.fragment())) {
      task.coordinator().tell(new Coordinator.Found(Problem.noAnchor(link)));
    }
  }
}
