package io.drl.vertx.impl.sharding;

import io.drl.vertx.codecs.ShardMessage;
import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;

/**
 * Decides which of one type's actors stop: those that have lingered, the longest unused above the
 * limit, and those that move. Guarded like the region.
 */
final class Passivation<M extends KeyedMessage> {

  /**
   * A timer that is this late shows that the node was paused. It may have been put out meanwhile,
   * and waits as long again to hear of that, or its actors would save over their successors.
   */
  private static final long PAUSE_MILLIS = 2_000;

  /** How far from the oldest an actor that has gone idle is sorted in. */
  private static final int MOST_PASSED = 64;

  private final TypeRegion<M> type;
  private final ShardRegion<M> region;

  /** May have entities that are no longer due. */
  private ArrayDeque<Entity<M>> due = new ArrayDeque<>();

  private @Nullable Entity<M> oldest;
  private @Nullable Entity<M> newest;

  /**
   * How many are not stopping, how many of those are being inspected, and how many are to close.
   */
  private int live;

  private int inspected;
  private int closing;

  private Runnable cancelTimer = () -> {};
  private long timerDue = Long.MAX_VALUE;
  private long lingersFrom = Long.MIN_VALUE;

  Passivation(TypeRegion<M> type) {
    this.type = type;
    region = type.region;
  }

  // ---- Events

  void starting(Entity<M> entity) {
    entity.state = Entity.State.STARTING;
    live++;
  }

  void started(Entity<M> entity) {
    entity.time = region.scheduler.nowMillis();
    link(entity, null);
    moveIfDue(entity);
    stopMore();
  }

  void used(Entity<M> entity) {
    entity.time = region.scheduler.nowMillis();
    if (entity.state == Entity.State.RUNNING) {
      unlink(entity);
      link(entity, null);
    } else if (!isLeaving(entity)) {
      link(entity, null);
      stopMore();
    }
  }

  void wentIdle(Entity<M> entity) {
    if (entity.state == Entity.State.AWAKE) {
      relink(entity);
      moveIfDue(entity);
      stopMore();
    }
  }

  void stopping(Entity<M> entity) {
    if (entity.state != Entity.State.STOPPING && entity.state != Entity.State.GONE) {
      leaveList(entity, Entity.State.STOPPING);
      live--;
    }
  }

  void gone(Entity<M> entity) {
    stopping(entity);
    entity.state = Entity.State.GONE;
    closing -= entity.closing ? 1 : 0;
    entity.closing = false;
    if (entity.paced) {
      entity.paced = false;
      region.stops.end(entity.time);
      region.stopMore();
    }
  }

  void moveIfDue(Entity<M> entity) {
    if (entity.state == Entity.State.RUNNING && isLeaving(entity)) {
      leaveList(entity, Entity.State.DUE);
      due.add(entity);
    }
  }

  /** Stops each actor that there is now, awake or not. */
  void closeAll() {
    for (Entity<M> entity : type.entities.all().toList()) {
      if (entity.state != Entity.State.GONE && !entity.closing) {
        entity.closing = true;
        closing++;
        if (entity.takesMessages()) {
          leaveList(entity, Entity.State.DUE);
        }
        due.add(entity);
      }
    }
    stopMore();
  }

  boolean isClosing() {
    return closing > 0;
  }

  // ---- Choosing

  /** Has as many inspected as may stop now. */
  void stopMore() {
    for (Entity<M> entity; region.stops.hasRoom() && (entity = next()) != null; ) {
      if (entity.state != Entity.State.STARTING) {
        leaveList(entity, Entity.State.INSPECTED);
      }
      inspected++;
      region.stops.begin();
      entity.inspect();
    }
    setTimer();
  }

  private @Nullable Entity<M> next() {
    for (Entity<M> entity; (entity = due.poll()) != null; ) {
      due =
          due.isEmpty() ? new ArrayDeque<>() : due; // or it would stay as large as the largest move
      if (entity.state == Entity.State.DUE
          || (entity.state == Entity.State.STARTING && entity.closing)) {
        return entity;
      }
    }
    return oldest != null && (isAboveLimit(live - inspected) || hasLingered(oldest))
        ? oldest
        : null;
  }

  Entity.Decision decide(Entity<M> entity, boolean idle) {
    Entity.Decision decision = choose(entity, idle);
    if (decision == Entity.Decision.GO_ON || decision == Entity.Decision.AWAIT_IDLE) {
      skipInspection();
    } else {
      inspected--;
      stopping(entity);
      entity.paced = true;
      entity.time = region.scheduler.nowMillis();
    }
    return decision;
  }

  void skipInspection() {
    inspected--;
    region.stops.cancel();
    region.stopMore();
  }

  private Entity.Decision choose(Entity<M> entity, boolean idle) {
    boolean starting = entity.state == Entity.State.STARTING;
    if (entity.closing && (starting || entity.takesMessages())) {
      return entity.kept ? Entity.Decision.HAND_OFF : Entity.Decision.FINISH;
    } else if (entity.state != Entity.State.INSPECTED) {
      return Entity.Decision.GO_ON;
    } else if (!isLeaving(entity) && !hasLingered(entity) && !isAboveLimit(live)) {
      relink(entity);
      return Entity.Decision.GO_ON;
    } else if (!idle) {
      entity.state = Entity.State.AWAKE;
      return Entity.Decision.AWAIT_IDLE;
    }
    return Entity.Decision.PASSIVATE;
  }

  private boolean isLeaving(Entity<M> entity) {
    return entity.closing
        || (entity.kept && type.table.isHeldByOther(ShardMessage.shardOf(entity.key), region.self));
  }

  private boolean isAboveLimit(int actors) {
    int limit = type.hosted().maxLive();
    return limit != 0 && actors > limit;
  }

  private boolean hasLingered(Entity<M> entity) {
    return region.scheduler.nowMillis() >= lingersAt(entity);
  }

  private long lingersAt(Entity<M> entity) {
    return Math.max(lingersFrom, entity.time + Math.min(type.hosted().linger(), 1L << 40));
  }

  /** While the window is full, the end of a stop comes first. */
  private void setTimer() {
    long at = oldest == null || !region.stops.hasRoom() ? Long.MAX_VALUE : lingersAt(oldest);
    if (at < timerDue || live == 0) {
      cancelTimer.run();
      timerDue = at;
      cancelTimer =
          at == Long.MAX_VALUE
              ? () -> {}
              : region.scheduler.after(
                  Math.max(1, at - region.scheduler.nowMillis()), this::timerFired);
    }
  }

  private void timerFired() {
    long now = region.scheduler.nowMillis();
    if (timerDue < now - PAUSE_MILLIS && !region.members.isEmpty()) {
      lingersFrom = now + PAUSE_MILLIS;
    }
    timerDue = Long.MAX_VALUE;
    stopMore();
  }

  // ---- The list by last use

  /** Puts an entity back that was among the oldest. */
  private void relink(Entity<M> entity) {
    Entity<M> before = oldest;
    for (int i = 0; i < MOST_PASSED && before != null && before.time < entity.time; i++) {
      before = before.newer;
    }
    link(entity, before);
  }

  /** Puts an entity just before another, or at the end. */
  private void link(Entity<M> entity, @Nullable Entity<M> newer) {
    Entity<M> older = newer == null ? newest : newer.older;
    entity.state = Entity.State.RUNNING;
    join(older, entity);
    join(entity, newer);
  }

  private void leaveList(Entity<M> entity, Entity.State next) {
    if (entity.state == Entity.State.RUNNING) {
      unlink(entity);
    }
    entity.state = next;
  }

  private void unlink(Entity<M> entity) {
    join(entity.older, entity.newer);
    entity.older = null;
    entity.newer = null;
  }

  private void join(@Nullable Entity<M> older, @Nullable Entity<M> newer) {
    if (older == null) {
      oldest = newer;
    } else {
      older.newer = newer;
    }
    if (newer == null) {
      newest = older;
    } else {
      newer.older = older;
    }
  }
}
