package io.drl.vertx.impl.actor;

import io.drl.vertx.StopCause;
import io.drl.vertx.codecs.Envelope.Stopped;
import io.drl.vertx.codecs.Envelope.Watch;
import java.util.function.Consumer;

/** Answers another node's watch, unless that node is lost first. Owned by the target's loop. */
record RemoteWatcher(Node node, Watch watch) implements Consumer<StopCause> {
  @Override
  public void accept(StopCause cause) {
    node.post(new Stopped(watch.watcher(), watch.target(), cause.name()));
  }
}
