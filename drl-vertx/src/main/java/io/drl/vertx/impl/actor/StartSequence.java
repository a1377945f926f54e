package io.drl.vertx.impl.actor;

import io.drl.vertx.ActorVerticle;
import io.drl.vertx.StopCause;
import io.drl.vertx.codecs.Refob;
import io.drl.vertx.impl.loop.Dispatcher;
import io.drl.vertx.impl.monitoring.FlightRecording;
import io.drl.vertx.impl.verticle.VerticleAccess;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Takes a new actor from its spawner to a completed {@code start()}. Owned by the actor's loop. */
final class StartSequence implements Dispatcher.Urgent, Runnable {
  private final ActorCell cell;
  private final @Nullable RefTransfer argument;
  private final List<Refob> carried;

  /** For a root: what Vert.x waits for. */
  private final @Nullable Promise<Void> deployed;

  StartSequence(
      ActorCell cell,
      @Nullable RefTransfer argument,
      List<Refob> carried,
      @Nullable Promise<Void> deployed) {
    this.cell = cell;
    this.argument = argument;
    this.carried = carried;
    this.deployed = deployed;
  }

  /** Sends the actor to its loop, ahead of any message to it. Called on the spawner's thread. */
  void announce(ActorLoop from) {
    VerticleAccess.get().attach(cell.verticle(), cell);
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
      argument.bind(cell, carried);
    }

    cell.arrived();
    cell.loop.enqueue(this);
    cell.loop.add(cell);
  }

  @Override
  public void run() {
    cell.loop.placer.started();
    cell.loop.jobs.actorStarted();
    open();
  }

  /** Deploys the instance and calls its {@code start()}, unless the actor is stopping. */
  void open() {
    if (cell.stopCause() != null) {
      cell.endStart(false);
      cell.settle();
      return;
    }
    Future<?> opened = cell.deployment().open();
    if (opened.succeeded()) {
      start();
    } else {
      opened.onComplete(
          (ignored, failure) ->
              cell.loop.run(failure == null ? this::start : () -> ended(failure)));
    }
  }

  private void start() {
    VerticleAccess.get().init(cell.verticle(), cell.deployment().context());
    LifecycleCall.run(
        cell, ActorVerticle::start, result -> LifecycleCall.await(cell, result, this::ended));
  }

  void ended(@Nullable Throwable failure) {
    if (cell.retriesStart(failure)) {
      return;
    }
    cell.endStart(failure == null);
    if (failure != null) {
      cell.stop(StopCause.FAILED);
      ReceiveCall.failAsks(cell, cell.waitingHandles(), "failed to start", failure);
    }
    if (deployed == null) {
      if (failure != null && cell.stopCause() != StopCause.SHUTDOWN && !cell.isGone()) {
        cell.deployment().report(failure);
      }
    } else if (failure == null) {
      deployed.tryComplete();
    } else {
      deployed.tryFail(failure);
    }
    cell.settle();
  }
}
