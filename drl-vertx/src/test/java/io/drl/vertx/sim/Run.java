package io.drl.vertx.sim;

import io.drl.vertx.impl.cluster.Settings;
import java.util.List;

/** One random execution: steps chosen by a seed, and then the drain. */
final class Run {
  private static final int HEARTBEAT = 400;

  private final Scenario scenario;
  private final SeededRandom random;
  private final World world;
  private final Application application;
  private final Faults faults;
  private final boolean clustered;
  private final int steps;
  private final int trouble;
  private final int longestTick;
  private final int listingPercent;
  private final int tickingPercent;
  private final int mishapsPerMille;

  /** Apart, so that a run with no searches is the same as the one that its seed was kept for. */
  private final SeededRandom searching;

  private final int searchingPercent;
  private int step;

  /** Mishaps come in bursts, so that one strikes during the recovery from another. */
  private int stormUntil;

  Run(Scenario scenario, long seed, RunTotals totals) {
    this.scenario = scenario;
    random = new SeededRandom(seed * Scenario.values().length + scenario.ordinal());
    clustered = scenario == Scenario.LOSSY || scenario == Scenario.FAULTS;
    Settings settings =
        new Settings(
            HEARTBEAT,
            random.between(1, 3) * (long) HEARTBEAT,
            random.percent(90),
            random.oneOf(200, 1 << 20));
    world = new World(random, totals, settings, random.percent(40), random.percent(40));
    world.reordered = scenario == Scenario.REORDERED;
    world.deferring = random.percent(80);
    world.clustered = clustered;
    world.map.atomic = random.percent(70);
    world.outsidePercent = 30;
    world.restartPercent = random.oneOf(0, 30, 100);
    world.boundedPercent = random.oneOf(0, 0, 30);
    world.keylessPercent = random.oneOf(0, 0, 40);
    world.releasedClassPercent = random.oneOf(0, 50, 100);
    world.lastingPercent = random.oneOf(0, 50);
    world.slowPercent = random.oneOf(0, 10, 40);
    world.lastWordsPercent = random.oneOf(5, 30);
    world.oldPercent = clustered ? random.oneOf(0, 0, 30, 70) : 0;
    world.calmPercent = random.oneOf(0, 0, 40);
    world.network.encoded = random.percent(10);
    int hosts = clustered ? random.oneOf(2, 2, 3, 3, 3, 4, 4, 4, 4, 4, 5, random.between(6, 8)) : 1;
    boolean suspicion = scenario == Scenario.FAULTS && random.percent(60);
    faults = new Faults(world, hosts, suspicion, scenario == Scenario.FAULTS && random.percent(40));
    application = new Application(world);
    steps = random.between(20, random.percent(4) ? 3000 : 600);
    trouble = random.oneOf(0, 2, 10, 25);
    longestTick = random.oneOf(5, 20, 40, 400);
    listingPercent = world.deferring ? random.oneOf(0, 3, 15, 50) : 0;
    tickingPercent = random.oneOf(2, 10, 40);
    mishapsPerMille = clustered ? random.oneOf(8, 15, 30) : 0;
    searching = new SeededRandom(~seed);
    searchingPercent = world.deferring && seed % 3 != 2 ? searching.oneOf(3, 20, 60) : 0;
    for (int host = 0; host < hosts; host++) {
      if (host < 2 || random.percent(85)) {
        faults.open(host);
      }
    }
  }

  /** Plays the run, and throws if anything goes wrong. */
  void play() {
    if (random.percent(80)) {
      world.settle();
      if (random.percent(80)) {
        application.weave();
      }
    }
    world.failingPercent = random.oneOf(0, 0, 10, 50);
    for (; step < steps && !world.running.isEmpty(); step++) {
      if (random.below(1000) < (step < stormUntil ? 40 : mishapsPerMille)) {
        mishap();
      } else {
        step();
      }
      world.checkNoFailure();
    }
    if (random.percent(20)) {
      lull();
    }
    world.ticksToCome = random.oneOf(0, 3, 20);
    world.drain();
  }

  /**
   * The roots let go and the actors fall quiet, so that trials get as far as their decisions while
   * there are still mishaps, ticks and requests for keys.
   */
  private void lull() {
    world.settle();
    for (Node node : world.running) {
      node.holder.lingerAll();
      while (!node.closing && !node.root.refs.isEmpty() && random.percent(90)) {
        application.forget(node.root);
      }
    }
    for (int end = step + 60;
        step < end && !world.running.isEmpty() && !areTrialsAtRest(end);
        step++) {
      if (clustered && random.percent(3)) {
        mishap();
      }
      world.timers.advance(random.below(12));
      for (Node node : List.copyOf(world.running)) {
        if (node.pausedUntil <= step && !node.down) {
          stepInLull(node);
        }
      }
      for (int frames = world.network.backlog(); frames > 0; frames--) {
        world.network.deliverOne(trouble / 4, step);
      }
      world.checkNoFailure();
    }
  }

  private boolean areTrialsAtRest(int end) {
    return end - step < 50
        && world.running.stream().allMatch(node -> node.trials.trials.isAtRest());
  }

  private void stepInLull(Node node) {
    if (!node.closing && random.percent(10)) {
      application.useWeakHold(node);
    }
    if (random.percent(80)) {
      world.endWork(node);
    }
    node.loops.forEach(loop -> loop.run(random.below(12)));
    node.trials.run(random.below(12));
    node.manager.runAll();
    if (clustered) {
      node.runLink(random.below(24));
    }
  }

  private void mishap() {
    if (scenario == Scenario.FAULTS && step > steps / 8 && random.percent(55)) {
      faults.severe();
      stormUntil = step >= stormUntil && random.percent(40) ? step + 50 : stormUntil;
    } else {
      faults.mild(step);
    }
  }

  private void step() {
    world.timers.advance(random.below(longestTick));
    if (clustered) {
      for (int frames = 1 + world.network.backlog() / 8; frames > 0; frames--) {
        if (random.percent(35)) {
          world.network.deliverOne(trouble, step);
        }
      }
      world.now += random.percent(4) ? random.below(HEARTBEAT / 4) : 0;
      if (world.running.isEmpty()) {
        return;
      }
    }
    Node node = random.pick(world.running);
    if (node.pausedUntil > step) {
      return;
    }
    if (clustered && random.percent(2)) {
      world.network.poll(node.host);
    }
    if (!node.closing) {
      stepActor(random.pick(node.application()));
    }
    if (!node.slowCalls.isEmpty() && random.percent(20)) {
      node.slowCalls.remove(random.below(node.slowCalls.size())).run();
    }
    if (!node.holder.keys.isEmpty() && random.percent(20)) {
      node.holder.linger(random.pick(node.holder.keys));
    }
    if (!node.trials.isEmpty() && isScheduled(node.trials, 80)) {
      node.trials.run(random.between(1, 6));
    }
    TaskQueue loop = random.pick(node.loops);
    if (searching.percent(searchingPercent)) {
      search(searching.pick(node.loops));
    }
    if (isScheduled(loop, 70)) {
      if (world.reordered) {
        for (int tasks = 0; tasks < 3; tasks++) {
          loop.runAny(random);
        }
      } else {
        loop.run(random.between(1, 8));
      }
    }
    if (isScheduled(node.detector.tasks, 40)) {
      node.detector.tasks.run(random.between(1, 8));
      if (random.percent(50)) {
        node.detector.detect();
      }
      if (random.percent(50)) {
        node.detector.gossip();
      }
    }
    if (!node.manager.isEmpty() && isScheduled(node.manager, 80)) {
      node.manager.run(random.between(1, 4));
    }
    if (clustered && isScheduled(node.link, 60)) {
      node.runLink(random.between(1, 12));
    }
  }

  /** Any suspects, any actors left out and any bound on the work must be safe. */
  private void search(EventLoop loop) {
    int suspecting = searching.oneOf(30, 100);
    int leftOut = searching.oneOf(0, 0, 15);
    loop.search(
        loop.node.living.stream()
            .filter(actor -> actor.loop == loop && searching.percent(suspecting))
            .toList(),
        actor -> !searching.percent(leftOut),
        searching.oneOf(8, 1_000, 1_000));
  }

  private void stepActor(Actor actor) {
    if (!actor.tickers.isEmpty() && random.percent(tickingPercent)) {
      random.pick(actor.tickers).tick();
    }
    if (listingPercent > 0 && !actor.refs.isEmpty() && random.percent(listingPercent)) {
      switch (random.below(3)) {
        case 0 -> actor.listAll();
        case 1 -> actor.list(random.pick(actor.refs));
        default -> actor.move(random.pick(actor.refs));
      }
    }
    if (Application.mayAct(actor)) {
      if (random.percent(actor.isRoot() ? 35 : 70)) {
        application.turn(actor);
      } else if (random.percent(10)) {
        actor.withdraw();
      } else if (random.percent(10)) {
        application.disturb(actor);
      }
    } else if (random.percent(6)) {
      application.disturb(actor);
    } else if (actor.changed) {
      actor.publish();
    }
  }

  /** Now and then a thread stalls for long, which is what makes snapshots and summaries stale. */
  private boolean isScheduled(TaskQueue tasks, int percent) {
    if (tasks.stalledUntil > step) {
      return false;
    }
    if (random.below(60) == 0) {
      tasks.stalledUntil = step + random.below(120);
    }
    return random.percent(percent);
  }
}
