package io.drl.vertx.chaos;

import io.drl.vertx.chaos.Journal.Entry;
import io.drl.vertx.chaos.Journal.Event;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;

/**
 * The driver of {@code scripts/chaos-test}. The seed fixes the disturbances and their order, but
 * not how they fall among the messages.
 */
final class ChaosRun {
  private static final int TIMEOUT_MILLIS = 1000 * ChaosNode.MANAGER_TIMEOUT_SECONDS;

  private enum Disturbance {
    ROLLING_RESTART("rolling restarts"),
    KILL("kills"),
    SHORT_PAUSE("pauses within Hazelcast's timeout"),
    LONG_PAUSE("pauses beyond it");

    final String plural;

    Disturbance(String plural) {
      this.plural = plural;
    }
  }

  private final Path folder;
  private final Random random;
  private final ChaosCluster cluster;
  private final Report report = new Report();
  private final MessageCheck messages = new MessageCheck(report);
  private final NameHistory history = new NameHistory(report);
  private final NameCheck names;
  private final CollectionCheck collection;

  private ChaosRun(Path folder, long seed) {
    this.folder = folder;
    random = new Random(seed);
    cluster = new ChaosCluster(ChaosNode.class, folder, seed);
    names = new NameCheck(cluster, report);
    collection = new CollectionCheck(cluster, report);
    for (Disturbance disturbance : Disturbance.values()) {
      report.count(disturbance.plural, 0);
    }
  }

  /** Takes an empty folder for the logs, the minutes in which disturbances begin, and the seed. */
  public static void main(String[] args) throws IOException {
    ChaosRun run = new ChaosRun(Path.of(args[0]), Long.parseLong(args[2]));
    Runtime.getRuntime().addShutdownHook(new Thread(run::destroyAll));
    boolean complete = false;
    try {
      run.disturbFor(60_000 * Long.parseLong(args[1]));
      run.letGo();
      complete = true;
    } catch (IOException | InterruptedException | RuntimeException e) {
      run.report.fail("The run could not go on", e);
    }
    run.destroyAll();
    run.reconcile(complete);
    run.report.print();
    System.exit(run.report.hasFailed() ? 1 : 0);
  }

  private void disturbFor(long millis) throws IOException, InterruptedException {
    for (String node : ChaosNode.NODES) {
      cluster.launch(node);
    }
    cluster.settle();
    long end = System.currentTimeMillis() + millis;
    // Drawn like cards, so that even a short run has every kind.
    List<Disturbance> deck = new ArrayList<>();
    while (System.currentTimeMillis() < end && !report.hasFailed()) {
      if (deck.isEmpty()) {
        deck.addAll(List.of(Disturbance.values()));
        Collections.shuffle(deck, random);
      }
      disturb(deck.remove(0));
    }
  }

  private void disturb(Disturbance disturbance) throws IOException, InterruptedException {
    List<NodeProcess> victims = new ArrayList<>(cluster.live());
    Collections.shuffle(victims, random);
    NodeProcess victim = victims.get(0);
    switch (disturbance) {
      case ROLLING_RESTART -> {
        for (NodeProcess next : victims) {
          letTrafficRun();
          say("restart " + next.jvm);
          cluster.restart(next);
          settleAndCheck();
        }
      }
      case KILL -> {
        letTrafficRun();
        say("kill " + victim.jvm);
        cluster.killAndReplace(victim);
        settleAndCheck();
      }
      case SHORT_PAUSE -> {
        letTrafficRun();
        pause(victim, random.nextInt(500, TIMEOUT_MILLIS / 2));
        settleAndCheck();
      }
      case LONG_PAUSE -> {
        letTrafficRun();
        cluster.live().forEach(process -> process.call("names KEEPING"));
        long from = System.currentTimeMillis();
        try {
          pause(victim, TIMEOUT_MILLIS + random.nextInt(2_000, 6_000));
          cluster.settle();
          cluster.live().forEach(process -> process.call("names STILL"));
        } finally {
          history.split(from, System.currentTimeMillis());
        }
        settleAndCheck();
      }
    }
    report.count(disturbance.plural, 1);
  }

  private void letTrafficRun() throws InterruptedException {
    cluster.live().forEach(process -> process.call("names BUSY"));
    Thread.sleep(random.nextInt(1_500, 4_000));
  }

  private static void pause(NodeProcess victim, int millis)
      throws IOException, InterruptedException {
    say("pause " + victim.jvm + " for " + millis + " ms");
    victim.pause(millis);
  }

  private void settleAndCheck() {
    cluster.settle();
    names.run();
  }

  private void letGo() throws InterruptedException {
    letTrafficRun();
    say("let go");
    settleAndCheck();
    names.freeAll();
    names.run();
    cluster.live().forEach(process -> process.call("let-go"));
    collection.awaitNoActors();
    cluster.live().forEach(NodeProcess::close);
  }

  private void reconcile(boolean complete) throws IOException {
    Set<String> killed = new HashSet<>();
    List<Entry> failedCalls = new ArrayList<>();
    for (NodeProcess process : cluster.all) {
      if (process.killed) {
        killed.add(process.jvm);
      }
      Journal.read(
          folder,
          process.jvm,
          entry -> {
            messages.read(entry);
            history.read(entry, process);
            collection.read(entry);
            if (entry.event() == Event.ERROR) {
              report.fail("A node met an error", entry);
            } else if (entry.event() == Event.CALL_FAILED || entry.event() == Event.REFUSED) {
              failedCalls.add(entry);
            }
          });
    }
    history.finish();
    messages.finish(killed, complete);
    collection.finish();
    report.count("calls that failed during disturbances", failedCalls.size());
  }

  private void destroyAll() {
    cluster.all.forEach(NodeProcess::destroy);
  }

  static void say(String what) {
    System.out.printf("%tT  %s%n", System.currentTimeMillis(), what);
  }
}
