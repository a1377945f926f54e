package io.drl.vertx.chaos;

import io.drl.vertx.chaos.Journal.Entry;
import io.drl.vertx.chaos.Journal.Event;
import io.drl.vertx.chaos.Note.Heading;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Reconciles the journals: each accepted note was handled once and in order, or was reported. */
final class MessageCheck {
  private static final String MAY_HAVE_ARRIVED = "may have arrived";
  private static final String ACCEPTED = "messages accepted";
  private static final String HANDLED = "  handled";
  private static final String CROSSED = "    on another node";
  private static final String BOTH = "    and a dead letter that may have arrived";
  private static final String DEAD = "  dead letters only";
  private static final String MISSING = "  missing, from or to a killed JVM";

  /** What the journals say about one note. */
  private static final class Fate {
    boolean accepted;
    int handled;
    int sureLetters;
    int unsureLetters;
  }

  private final Report report;
  private final Map<String, Fate> fates = new LinkedHashMap<>();
  private final Map<String, String> jvmOfLabel = new HashMap<>();
  private final Map<List<String>, Integer> lastHandled = new HashMap<>();
  private final Set<String> reached = new HashSet<>();

  MessageCheck(Report report) {
    this.report = report;
  }

  /** Takes each JVM's entries in their order. */
  void read(Entry entry) {
    Event event = entry.event();
    if (event == Event.SPAWNED) {
      if (jvmOfLabel.put(entry.field(0), entry.jvm()) != null) {
        report.fail("Messages: one call spawned two actors", entry);
      }
    } else if (event == Event.TOLD || event == Event.REFUSED) {
      fate(entry).accepted = event == Event.TOLD;
    } else if (event == Event.HANDLED) {
      handled(entry);
    } else if (event == Event.DEAD_NOTE && entry.field(2).contains(MAY_HAVE_ARRIVED)) {
      fate(entry).unsureLetters++;
    } else if (event == Event.DEAD_NOTE) {
      fate(entry).sureLetters++;
    } else if (event == Event.DEAD_OTHER && entry.field(0).equals("null")) {
      report.fail("Messages: a dead letter lacks its message", entry);
    }
  }

  /**
   * Judges what has been read.
   *
   * @param complete whether the run came to its end; if not, any note may still be under way
   */
  void finish(Set<String> killed, boolean complete) {
    List.of(ACCEPTED, HANDLED, CROSSED, BOTH, DEAD, MISSING).forEach(row -> report.count(row, 0));
    fates.forEach((text, fate) -> judge(text, fate, killed, complete));
    Set<String> idle = new HashSet<>(jvmOfLabel.values());
    idle.removeAll(reached);
    if (complete && !idle.isEmpty()) {
      report.fail("Messages: some JVMs handled none from another", idle);
    }
  }

  private void judge(String text, Fate fate, Set<String> killed, boolean complete) {
    Heading heading = Heading.of(text);
    String from = jvmOfLabel.getOrDefault(heading.from(), "no JVM");
    String to = jvmOfLabel.getOrDefault(heading.to(), "no JVM");
    String example = text + ", from " + from + " to " + to;
    int letters = fate.sureLetters + fate.unsureLetters;
    if (!fate.accepted) {
      if (fate.handled + letters > 0) {
        report.fail("Messages: one that tell did not accept turned up", example);
      }
      return;
    }
    report.count(ACCEPTED, 1);
    if (fate.handled > 1) {
      report.fail("Messages: handled twice", example);
    } else if (fate.handled + fate.sureLetters > 1 || fate.unsureLetters > 1) {
      report.fail("Messages: a dead letter was also handled, or was reported twice", example);
    }
    if (fate.handled > 0) {
      report.count(HANDLED, 1);
      report.count(BOTH, letters > 0 ? 1 : 0);
      if (!to.equals(from)) {
        report.count(CROSSED, 1);
        reached.add(to);
      }
    } else if (letters > 0) {
      report.count(DEAD, 1);
    } else if (heading.number() < lastHandled.getOrDefault(flow(heading), 0)) {
      report.fail("Messages: missing, though a later one was handled", example);
    } else if (killed.contains(from) || killed.contains(to)) {
      report.count(MISSING, 1);
    } else if (complete) {
      report.fail("Messages: missing, though neither JVM was killed", example);
    }
  }

  private void handled(Entry entry) {
    fate(entry).handled++;
    Heading heading = Heading.of(entry.field(0));
    if (!heading.to().equals(entry.field(1))) {
      report.fail("Messages: handled by another actor", entry);
    }
    if (lastHandled.merge(flow(heading), heading.number(), Math::max) > heading.number()) {
      report.fail("Messages: handled out of order", entry);
    }
  }

  private Fate fate(Entry entry) {
    return fates.computeIfAbsent(entry.field(0), text -> new Fate());
  }

  private static List<String> flow(Heading heading) {
    return List.of(heading.from(), heading.to());
  }
}
