package io.drl.vertx.impl.remote;

import io.drl.vertx.NoReplyException;
import io.drl.vertx.NodeLoss;
import io.drl.vertx.codecs.LossCause;
import io.drl.vertx.codecs.NodeSet;
import io.drl.vertx.impl.monitoring.Log;
import java.lang.System.Logger.Level;
import java.util.ArrayDeque;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Puts the loss of a node into words for users. Changed by the link thread, and read by any. */
final class Losses {
  /** Older losses keep only their eight bytes in the set. */
  private static final int MOST_DESCRIBED = 64;

  private final Consumer<NodeLoss> listeners;
  private final Map<Long, Report> described = new ConcurrentHashMap<>();
  private final ArrayDeque<Long> oldestFirst = new ArrayDeque<>();
  private final AtomicLong reported = new AtomicLong();

  private volatile NodeSet lost = NodeSet.EMPTY;

  private record Report(String node, String reason, boolean isGraceful, boolean isSelf)
      implements NodeLoss {}

  Losses(Consumer<NodeLoss> listeners) {
    this.listeners = listeners;
  }

  /** Records one loss, and reports it unless the node never joined and so has no name. */
  void add(long node, String name, LossCause cause) {
    if (!name.isEmpty()) {
      String reason = "Node '%s' is lost: %s.".formatted(name, why(cause));
      Report report = new Report(name, reason, cause == LossCause.CLOSED, false);
      described.put(node, report);
      oldestFirst.add(node);
      if (oldestFirst.size() > MOST_DESCRIBED) {
        described.remove(oldestFirst.remove());
      }
      reported.incrementAndGet();
      publish(report);
    }
    addAll(NodeSet.of(node));
  }

  void addAll(NodeSet nodes) {
    lost = lost.union(nodes);
  }

  void fenced(String ownName) {
    String reason =
        ("This node, '%s', has been put out of the cluster. Its keyed actors stop, and the others go on. To rejoin, close"
                + " the actor system and open a new one.")
            .formatted(ownName);
    publish(new Report(ownName, reason, false, true));
  }

  long reported() {
    return reported.get();
  }

  String describe(long node) {
    Report report = described.get(node);
    return report != null ? report.reason : "Node " + Long.toHexString(node) + " is lost.";
  }

  boolean hasClosed(long node) {
    Report report = described.get(node);
    return report != null && report.isGraceful;
  }

  /** What asks to a node fail with, or null if it is not lost. */
  @Nullable Throwable failureOf(long node) {
    return lost.contains(node) ? failure(node) : null;
  }

  Throwable failure(long node) {
    return new NoReplyException("No answer can come. " + describe(node));
  }

  private void publish(Report report) {
    Log.LOG.log(report.isGraceful ? Level.DEBUG : Level.WARNING, report.reason);
    listeners.accept(report);
  }

  private static String why(LossCause cause) {
    return switch (cause) {
      case CRASHED -> "the cluster manager dropped it, and it was silent for the nodeLossGrace";
      case DECLARED -> "declareLost() was called for it";
      case CLOSED -> "its actor system closed";
      case RESTARTED -> "another actor system now runs in its place";
      case SPLIT -> "the cluster has split, and it is on the other side";
    };
  }
}
