package io.drl.vertx.chaos;

import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.StopCause;
import io.drl.vertx.chaos.Journal.Entry;
import io.drl.vertx.chaos.Journal.Event;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.awaitility.core.ConditionTimeoutException;

/** Checks that all garbage is collected, and nothing else. */
final class CollectionCheck {
  private static final String HAS_STOPPED = "The actor has stopped";

  private final ChaosCluster cluster;
  private final Report report;
  private final Set<String> stoppedOtherwise = new HashSet<>();
  private final List<Entry> tooLate = new ArrayList<>();
  private long collected;

  CollectionCheck(ChaosCluster cluster, Report report) {
    this.cluster = cluster;
    this.report = report;
  }

  /** For when everything has been let go. It does not ask for a collection. */
  void awaitNoActors() {
    try {
      ChaosCluster.until(
          () -> assertThat(cluster.live()).allMatch(one -> one.readStatistics().getLive() == 0));
    } catch (ConditionTimeoutException e) {
      for (NodeProcess process : cluster.live()) {
        process
            .readStatistics()
            .getLiveByType()
            .forEach(
                (type, count) ->
                    report.fail(
                        "Collection: actors are left",
                        "%d of %s on %s. %s"
                            .formatted(
                                count, type, process.jvm, process.call("why-alive " + type))));
      }
      report.fail("Collection: it did not end in time", e.getMessage());
    }
  }

  void read(Entry entry) {
    Event event = entry.event();
    if (event == Event.STOPPED && StopCause.valueOf(entry.field(1)) == StopCause.COLLECTED) {
      collected++;
    } else if (event == Event.STOPPED) {
      stoppedOtherwise.add(entry.field(0));
    } else if (isOurLetter(entry) && entry.field(2).contains(HAS_STOPPED)) {
      tooLate.add(entry);
    }
  }

  void finish() {
    tooLate.stream()
        .filter(letter -> !stoppedOtherwise.contains(letter.field(1)))
        .forEach(letter -> report.fail("Collection: a referenced actor was collected", letter));
    for (NodeProcess process : cluster.all) {
      if (process.statistics != null && process.statistics.getRefusedVerdicts() != 0) {
        report.fail("Collection: verdicts were refused", process.jvm);
      }
    }
    report.count("actors collected", collected);
  }

  /** The library's own requests go to an actor whose stop is not reported. */
  private static boolean isOurLetter(Entry entry) {
    return entry.event() == Event.DEAD_NOTE
        || (entry.event() == Event.DEAD_OTHER
            && entry.field(0).equals(NameTraffic.Who.class.getName()));
  }
}
