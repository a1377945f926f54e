package io.drl.vertx.impl.sharding;

import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.List;
import java.util.function.BooleanSupplier;

/**
 * The steps by which a region closes: {@link #begin}, any number of {@link #stopActors}, and {@link
 * #end}. Each completes in a task of the scheduler, unless there is nothing to do. Guarded like the
 * region.
 *
 * @param <M> the kind of message
 */
public final class HandOff<M extends KeyedMessage> {

  private static final String CLOSED = "The actor system is closed.";
  private static final long LOOK_MILLIS = 2;

  /** How long a step waits for other nodes. A silent one must not hold the closing up for long. */
  private static final long PATIENCE_MILLIS = 5_000;

  private final ShardRegion<M> region;
  private final long patience;
  private final long stopTimeout;
  private boolean begun;
  private boolean flushing;

  HandOff(ShardRegion<M> region, long stopTimeout) {
    this.region = region;
    this.stopTimeout = stopTimeout;
    patience = Math.min(stopTimeout, PATIENCE_MILLIS);
  }

  boolean hasBegun() {
    return begun;
  }

  /** Whether it takes no new message, but still sends those anew that come back. */
  boolean isFlushing() {
    return flushing;
  }

  /** Gives up the shards that other nodes can take, and stops the actors that there are. */
  public Future<Void> begin() {
    begun = true;
    return flush(deadline(), false)
        .compose(
            sent -> {
              region.all().forEach(TypeRegion::withdraw);
              return stopActors();
            });
  }

  /** Stops the actors that there are now. In shards that are left, a message starts another. */
  public Future<Void> stopActors() {
    region.all().forEach(type -> type.passivation.closeAll());
    return until(
        () ->
            region.all().stream()
                .noneMatch(type -> type.passivation.isClosing() || type.entities.isReleasing()),
        Long.MAX_VALUE);
  }

  /** Stops the last actors, and completes when no message is left here, or on its way here. */
  public Future<Void> end() {
    return stopActors()
        .compose(
            stopped -> {
              region.all().forEach(type -> type.entities.refuseNew(CLOSED));
              return stopActors();
            })
        .compose(
            stopped -> {
              flushing = true;
              region.refuseNew(CLOSED);
              return flush(deadline(), true);
            })
        .andThen(
            flushed -> {
              flushing = false;
              region.refuseAll(CLOSED);
            });
  }

  /**
   * Sends what waits, and drains every route.
   *
   * @param last whether to go on until nothing has come back, and to give silent members their
   *     chance
   */
  private Future<Void> flush(long deadline, boolean last) {
    long returnsBefore = region.returns();
    return until(() -> region.forRoute.messages() == 0, deadline)
        .compose(
            sent -> {
              List<TypeRegion<M>> types = region.all();
              int[] left = {types.size()};
              types.forEach(type -> type.routes.drainAll(last, () -> left[0]--));
              long lastDeadline = region.scheduler.deadlineIn(stopTimeout);
              return until(() -> left[0] == 0 || isSilentPast(deadline), lastDeadline);
            })
        .compose(
            drained ->
                last && region.returns() != returnsBefore && region.scheduler.nowMillis() < deadline
                    ? flush(deadline, true)
                    : Future.succeededFuture());
  }

  /** A member that is only slow may have messages on their way here, and so gets longer. */
  private boolean isSilentPast(long deadline) {
    return region.scheduler.nowMillis() >= deadline
        && !region.members.stream().allMatch(region::answers);
  }

  private long deadline() {
    return region.scheduler.nowMillis() + patience;
  }

  private Future<Void> until(BooleanSupplier condition, long deadline) {
    Promise<Void> over = Promise.promise();
    look(condition, deadline, over);
    return over.future();
  }

  private void look(BooleanSupplier condition, long deadline, Promise<Void> over) {
    if (condition.getAsBoolean() || region.scheduler.nowMillis() >= deadline) {
      over.complete();
    } else {
      region.scheduler.after(LOOK_MILLIS, () -> look(condition, deadline, over));
    }
  }
}
