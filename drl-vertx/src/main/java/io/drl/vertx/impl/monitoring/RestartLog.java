package io.drl.vertx.impl.monitoring;

import io.drl.vertx.codecs.Address;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The failures of one node's actors that restart. An actor has an entry from its first failure
 * until it stops, and beyond that while it is among the last to have failed. Thread-safe.
 */
public final class RestartLog {
  private static final int MOST_RECENT = 12;
  private static final int LONGEST_TEXT = 500;

  private static final class Entry {
    private final Address actor;
    private final String type;
    private long count;

    /** Not the exception, which may refer to anything. */
    private String failure = "";

    private long failedAt;
    private boolean stopped;

    Entry(Address actor, String type) {
      this.actor = actor;
      this.type = type;
    }

    Restarts read() {
      long millisAgo = (System.nanoTime() - failedAt) / 1_000_000;
      return new Restarts(actor, type, count, failure, millisAgo, stopped);
    }
  }

  private final Map<Address, Entry> live = new HashMap<>();

  /** In the order of their last failures. */
  private final Map<Address, Entry> recent = new LinkedHashMap<>();

  /** Notes a failure of an actor that has not {@link #stopped}. */
  public void failed(Address actor, String type, Throwable failure) {
    String text = describe(failure);
    synchronized (this) {
      Entry entry = live.computeIfAbsent(actor, first -> new Entry(actor, type));
      entry.failure = text;
      entry.failedAt = System.nanoTime();
      recent.remove(actor);
      recent.put(actor, entry);
      if (recent.size() > MOST_RECENT) {
        recent.remove(recent.keySet().iterator().next());
      }
    }
  }

  public synchronized void restarted(Address actor) {
    Entry entry = live.get(actor);
    if (entry != null) {
      entry.count++;
    }
  }

  public synchronized void stopped(Address actor) {
    Entry entry = live.remove(actor);
    if (entry != null) {
      entry.stopped = true;
    }
  }

  public synchronized @Nullable Restarts of(Address actor) {
    Entry entry = live.getOrDefault(actor, recent.get(actor));
    return entry == null ? null : entry.read();
  }

  /** The last actors to have failed, those with the most restarts first. */
  public synchronized List<Restarts> recent() {
    return recent.values().stream()
        .map(Entry::read)
        .sorted(
            Comparator.comparingLong(Restarts::count)
                .reversed()
                .thenComparingLong(each -> each.actor().serial()))
        .toList();
  }

  /** The text of a failure, and on a last line where it was thrown. Never throws. */
  public static String describe(Throwable failure) {
    try {
      String text = failure.toString();
      if (text.codePointCount(0, text.length()) > LONGEST_TEXT) {
        text = text.substring(0, text.offsetByCodePoints(0, LONGEST_TEXT)) + "…";
      }
      StackTraceElement[] frames = failure.getStackTrace();
      return frames.length == 0 ? text : text + "\nat " + frames[0];
    } catch (Throwable e) {
      return failure.getClass().getName(); // the application's getMessage() has thrown
    }
  }
}
