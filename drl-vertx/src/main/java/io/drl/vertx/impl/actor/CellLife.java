package io.drl.vertx.impl.actor;

import io.drl.vertx.NoReplyException;
import io.drl.vertx.StopCause;
import io.drl.vertx.impl.life.DeathWatch;
import io.drl.vertx.impl.life.HoldContext;
import io.drl.vertx.impl.life.Life;
import io.drl.vertx.impl.life.RestartLimit;
import io.drl.vertx.impl.life.WatchList;
import io.drl.vertx.impl.time.Scheduler;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Carries out the steps of an actor's {@link Life} on its event loop, which owns this. */
sealed class CellLife extends Life<VerticleInstance> permits KeyedLife {
  CellLife(ActorCell cell, VerticleInstance first) {
    super(cell, first);
  }

  final ActorCell cell() {
    return (ActorCell) party;
  }

  @Override
  protected Scheduler scheduler() {
    return cell().loop.executor;
  }

  @Override
  protected long stopTimeout() {
    return cell().loop.node.options.getStopTimeout();
  }

  @Override
  protected int slice() {
    return ActorLoop.SLICE;
  }

  @Override
  protected void enqueue(Runnable task) {
    cell().loop.enqueue(task);
  }

  @Override
  protected void enqueueFirst(Runnable task) {
    cell().loop.enqueueFirst(task);
  }

  @Override
  protected void whileAwake(boolean free) {
    ActorCell cell = cell();
    if (cell.facts.hasAcquaintances() || cell.defersChildren) {
      cell.loop.node.refCleaner.paced.ownerRan();
    }
    if (free) {
      cell.handleMailbox();
    }
  }

  @Override
  public HoldContext holdContext() {
    return cell().loop.node.holdContext();
  }

  @Override
  protected void reviewSnapshot() {
    ActorCell cell = cell();
    cell.loop.snapshots.review(cell);
    cell.loop.localSearch.review(cell);
  }

  @Override
  protected boolean isAwaiting() {
    Mailbox mailbox = cell().mailbox();
    return mailbox != null && mailbox.isAwaiting();
  }

  @Override
  protected boolean isApplicationRoot() {
    return party.address().isRoot() && !cell().type.hidden;
  }

  @Override
  protected List<DeathWatch> watchesOnIt() {
    return cell().deathWatches();
  }

  @Override
  protected void cancelWatches() {
    WatchList watches = cell().watches();
    if (watches != null) {
      watches.cancelAll();
    }
  }

  @Override
  protected void failAsks(String event) {
    ActorCell cell = cell();
    Mailbox mailbox = cell.mailbox();
    if (mailbox != null) {
      mailbox.answerAll();
    }
    CellStreams streams = cell.streams();
    if (streams != null) {
      streams.abandonAll(event);
    }
    if (cell.hasAsks()) {
      cell.failAsks(
          target -> true, new NoReplyException(cell + " " + event + " before an answer came."));
    }
  }

  @Override
  protected @Nullable RestartLimit restartLimit() {
    Supervision supervision = cell().supervision();
    return supervision == null ? null : supervision.limit;
  }

  @Override
  protected List<ActorRefImpl<?>> copiesOutlivingInstance() {
    List<ActorRefImpl<?>> handles = new ArrayList<>(cell().waitingHandles());
    handles.addAll(Objects.requireNonNull(cell().supervision()).argumentHandles());
    return handles;
  }

  @Override
  protected VerticleInstance newInstance() {
    return cell().nextInstance();
  }

  @Override
  protected void onStartEnded(@Nullable Throwable failure) {
    ActorCell cell = cell();
    if (failure == null && !hasLeft()) {
      CellStreams.noticeHandlers(cell);
    }
    CellStreams.stopKeepingEarlyData(cell);
    if (failure != null) {
      cell.stopsFor(failure, "failed to start");
    }
    if (!cell.deployment().tellDeployer(failure)
        && failure != null
        && cause() != StopCause.SHUTDOWN
        && !hasLeft()) {
      cell.deployment().report(failure);
    }
  }

  @Override
  protected void onRestart() {
    cell().loop.node.monitor.counters.restarts.increment();
    cell().loop.node.monitor.restarts.restarted(party.address());
  }

  @Override
  protected void onRestartFailed(Throwable failure) {
    noteFailure(failure);
  }

  /** Keeps the failure for the inspector, if this is an actor that restarts. */
  final void noteFailure(Throwable failure) {
    if (restartLimit() != null && !hasLeft()) {
      cell().loop.node.monitor.restarts.failed(party.address(), cell().type.name, failure);
    }
  }

  @Override
  protected void onStopDue() {
    cell().loop.unfinished++;
  }

  @Override
  protected void onStopBegun() {
    ActorCell cell = cell();
    cell.loop.snapshots.remove(cell);
    Mailbox mailbox = cell.mailbox();
    if (mailbox != null) {
      mailbox.drop();
    }
  }

  @Override
  protected void onGone(StopCause why) {
    ActorCell cell = cell();
    cell.loop.unfinished--;
    CellStreams.stopKeepingEarlyData(cell);
    if (restartLimit() != null) {
      cell.loop.node.monitor.restarts.stopped(cell.address());
    }
    if (!cell.type.hidden) {
      cell.loop.node.monitor.stopped(cell.address(), cell.type.name, cell.type.stopped, why);
    }
    cell.loop.remove(cell);
    cell.tellWatchers(why);
    if (!needsInstance()) {
      instance().dropVerticle();
    }
  }
}
