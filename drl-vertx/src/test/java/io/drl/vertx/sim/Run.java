package io.drl.vertx.sim;

import io.drl.vertx.impl.cluster.Settings;

/** One random execution: steps chosen by a seed, and then the drain. */
final class Run {
  private static final int HEARTBEAT = 400;

  private final Scenario scenario;
  private final Dice dice;
  private final World world;
  private final Application application;
  private final Faults faults;
  private final boolean clustered;
  private final int steps;
  private final int trouble;
  private final int simplePercent;
  private final int mishapsPerMille;
  private int step;

  /** Mishaps come in bursts, so that one strikes during the recovery from another. */
  private int stormUntil;

  Run(Scenario scenario, long seed, Tally tally) {
    this.scenario = scenario;
    dice = new Dice(seed * Scenario.values().length + scenario.ordinal());
    clustered = scenario == Scenario.LOSSY || scenario == Scenario.FAULTS;
    Settings settings =
        new Settings(
            HEARTBEAT,
            dice.between(1, 3) * (long) HEARTBEAT,
            dice.percent(90),
            dice.oneOf(200, 1 << 20));
    world = new World(dice, tally, settings, dice.percent(40), dice.percent(40));
    world.reordered = scenario == Scenario.REORDERED;
    world.network.encoded = dice.percent(10);
    int hosts = clustered ? dice.oneOf(2, 2, 3, 3, 3, 4, 4, 4, 4, 4, 5, dice.between(6, 8)) : 1;
    boolean suspicion = scenario == Scenario.FAULTS && dice.percent(60);
    faults = new Faults(world, hosts, suspicion);
    application = new Application(world);
    steps = dice.between(20, dice.percent(4) ? 3000 : 600);
    trouble = dice.oneOf(0, 2, 10, 25);
    simplePercent = dice.oneOf(0, 50, 100);
    mishapsPerMille = clustered ? dice.oneOf(8, 15, 30) : 0;
    for (int host = 0; host < hosts; host++) {
      if (host < 2 || dice.percent(85)) {
        faults.open(host);
      }
    }
  }

  /** Plays the run, and throws if anything goes wrong. */
  void play() {
    if (dice.percent(80)) {
      world.settle();
      if (dice.percent(80)) {
        application.weave();
      }
    }
    for (; step < steps && !world.running.isEmpty(); step++) {
      if (dice.below(1000) < (step < stormUntil ? 40 : mishapsPerMille)) {
        mishap();
      } else {
        step();
      }
    }
    world.drain();
  }

  private void mishap() {
    if (scenario == Scenario.FAULTS && step > steps / 8 && dice.percent(55)) {
      faults.severe();
      stormUntil = step >= stormUntil && dice.percent(40) ? step + 50 : stormUntil;
    } else {
      faults.mild(step);
    }
  }

  private void step() {
    if (clustered) {
      for (int frames = 1 + world.network.backlog() / 8; frames > 0; frames--) {
        if (dice.percent(35)) {
          world.network.deliverOne(trouble, step);
        }
      }
      world.now += dice.percent(4) ? dice.below(HEARTBEAT / 4) : 0;
      if (world.running.isEmpty()) {
        return;
      }
    }
    Node node = dice.pick(world.running);
    if (node.pausedUntil > step) {
      return;
    }
    if (clustered && dice.percent(2)) {
      world.network.poll(node.host);
    }
    if (!node.living.isEmpty()) {
      stepActor(dice.pick(node.living));
    }
    Lane loop = dice.pick(node.loops);
    if (isScheduled(loop, 70)) {
      if (world.reordered) {
        loop.runAny(dice);
        loop.runAny(dice);
      } else {
        loop.run(dice.between(1, 6));
      }
    }
    if (isScheduled(node.detector.lane, 40)) {
      node.detector.lane.run(dice.between(1, 8));
      if (dice.percent(50)) {
        node.detector.detect();
      }
      if (dice.percent(50)) {
        node.detector.gossip();
      }
    }
    if (clustered && isScheduled(node.link, 60)) {
      node.runLink(dice.between(1, 12));
    }
  }

  private void stepActor(Actor actor) {
    if (actor.isAwake()) {
      if (dice.percent(actor.isRoot() ? 35 : 70)) {
        application.turn(actor);
      } else if (dice.percent(10)) {
        actor.withdraw();
      }
    } else if (dice.percent(6)) {
      application.forget(actor);
    } else if (actor.changed && !(dice.percent(simplePercent) && actor.collectIfSimple())) {
      actor.snapshot();
    }
  }

  /** Now and then a thread stalls for long, which is what makes snapshots and summaries stale. */
  private boolean isScheduled(Lane lane, int percent) {
    if (lane.stalledUntil > step) {
      return false;
    }
    if (dice.below(60) == 0) {
      lane.stalledUntil = step + dice.below(120);
    }
    return dice.percent(percent);
  }
}
