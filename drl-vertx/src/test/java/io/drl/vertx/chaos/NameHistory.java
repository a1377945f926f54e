package io.drl.vertx.chaos;

import io.drl.vertx.chaos.Journal.Entry;
import io.drl.vertx.chaos.Journal.Event;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Looks in the journals for names that had two holders at any moment between the checks. Only a
 * split of the cluster manager may cause that, and {@link NameCheck} sees that it ends.
 */
final class NameHistory {
  private record Span(long from, long to) {}

  private final Report report;
  private final List<Span> splits = new ArrayList<>();
  private final List<Entry> registrations = new ArrayList<>();
  private final Map<String, Long> freedAt = new HashMap<>();

  NameHistory(Report report) {
    this.report = report;
  }

  void split(long from, long to) {
    splits.add(new Span(from, to));
  }

  void read(Entry entry, NodeProcess process) {
    if (entry.event() == Event.REGISTERED) {
      registrations.add(entry);
      freedAt.put(entry.field(1), process.endedAt);
    } else if (entry.event() == Event.FREEING) {
      freedAt.merge(entry.field(1), entry.millis(), Math::min);
    }
  }

  void finish() {
    registrations.sort(Comparator.comparingLong(Entry::millis));
    Map<String, Entry> holders = new HashMap<>();
    long inSplits = 0;
    for (Entry next : registrations) {
      long at = next.millis();
      Entry holder = holders.get(next.field(0));
      if (holder != null && end(holder) > at && end(next) > at) {
        if (splits.stream().anyMatch(split -> split.from <= at && at <= split.to)) {
          inSplits++;
        } else {
          report.fail("Names: two live holders", holder + " and " + next);
        }
      }
      if (holder == null || end(next) > end(holder)) {
        holders.put(next.field(0), next);
      }
    }
    report.count("names registered", registrations.size());
    report.count("  while held across a split of Hazelcast", inSplits);
  }

  private long end(Entry registration) {
    return freedAt.get(registration.field(1));
  }
}
