package io.drl.vertx.impl.actor;

import io.drl.vertx.codecs.Refob;
import io.drl.vertx.impl.loop.Dispatcher;
import io.drl.vertx.impl.monitoring.FlightRecording;
import io.drl.vertx.impl.verticle.VerticleAccess;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Takes a new actor from its spawner to its loop, and has it started there. */
final class Arrival implements Dispatcher.Urgent, Runnable {
  private final ActorCell cell;
  private final @Nullable RefTransfer argument;
  private final List<Refob> carried;

  Arrival(ActorCell cell, @Nullable RefTransfer argument, List<Refob> carried) {
    this.cell = cell;
    this.argument = argument;
    this.carried = carried;
  }

  /** Sends the actor to its loop, ahead of any message to it. Called on the spawner's thread. */
  void announce(ActorLoop from) {
    VerticleInstance first = cell.life.instance();
    VerticleAccess.get().attach(first.verticle(), first);
    cell.type.spawned.increment();
    if (!cell.type.hidden) {
      FlightRecording.spawned(cell.address(), cell.type.name);
    }
    if (from != cell.loop && from.executor.inThread()) {
      from.pass(cell.loop, this);
    } else {
      cell.loop.handOver(this);
    }
  }

  @Override
  public void arrive() {
    if (argument != null) {
      argument.deliverTo(cell, carried);
    }
    Supervision supervision = cell.supervision();
    if (supervision != null) {
      supervision.arrived(cell);
    }
    cell.loop.enqueue(this);
    cell.loop.add(cell);
  }

  @Override
  public void run() {
    cell.loop.placer.started();
    cell.loop.jobs.actorStarted();
    long began = cell.onEventLoop ? cell.loop.beginSample(cell.type.cost) : 0;
    cell.life.start();
    if (began != 0) {
      cell.endSample(began);
    }
  }
}
