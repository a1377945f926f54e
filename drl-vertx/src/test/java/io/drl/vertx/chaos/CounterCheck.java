package io.drl.vertx.chaos;

import io.drl.vertx.chaos.Journal.Entry;
import io.drl.vertx.chaos.Journal.Event;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Reconciles the journals: no confirmed value of a counter was lost or given twice. */
final class CounterCheck {

  private record Answer(long value, long began, long ended) {}

  private final Report report;
  private final Map<String, List<Answer>> answers = new TreeMap<>();

  /** For each key, the requests that may have reached it. */
  private final Map<String, Long> requests = new HashMap<>();

  CounterCheck(Report report) {
    this.report = report;
  }

  void read(Entry entry) {
    if (entry.event() == Event.ADDING) {
      requests.merge(entry.field(0), 1L, Long::sum);
      report.count("requests", 1);
    } else if (entry.event() == Event.CONFIRMED) {
      answers
          .computeIfAbsent(entry.field(0), key -> new ArrayList<>())
          .add(
              new Answer(
                  Long.parseLong(entry.field(1)), Long.parseLong(entry.field(2)), entry.millis()));
      report.count("requests confirmed", 1);
    } else if (entry.event() == Event.NOT_CONFIRMED && Boolean.parseBoolean(entry.field(1))) {
      requests.merge(entry.field(0), -1L, Long::sum);
      report.count("requests that failed as undelivered", 1);
    } else if (entry.event() == Event.NOT_CONFIRMED) {
      report.count("requests that failed with an unknown outcome", 1);
      report.count(
          "requests to a stale actor", entry.field(2).contains("StaleStateException") ? 1 : 0);
    } else if (entry.event() == Event.PUT_OUT) {
      report.count("nodes put out", 1);
    }
  }

  void finish() {
    answers.forEach(this::judge);
  }

  private void judge(String key, List<Answer> given) {
    given.sort(Comparator.comparingLong(Answer::value));
    long latestBegin = 0;
    long last = 0;
    for (Answer answer : given) {
      if (answer.value == last) {
        report.fail("Counters: a value was given twice", key + ": " + answer);
      } else if (answer.ended < latestBegin) {
        report.fail("Counters: a later request got a lower value", key + ": " + answer);
      }
      last = answer.value;
      latestBegin = Math.max(latestBegin, answer.began);
    }
    if (last > requests.get(key)) {
      report.fail(
          "Counters: more was added than can have arrived",
          key + ": " + last + " of " + requests.get(key));
    }
  }
}
