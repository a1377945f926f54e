package io.drl.vertx.impl.host;

import io.vertx.core.Timer;
import java.util.Objects;
import java.util.concurrent.Delayed;
import java.util.concurrent.TimeUnit;

/** The result of {@code vertx.timer()} in an {@code Actor}. Thread-safe. */
final class ActorTimer extends ActorPromise<Void> implements Timer {
  private final io.netty.util.concurrent.ScheduledFuture<Void> scheduled;

  private ActorTimer(ActorContext context, long delay, TimeUnit unit) {
    super(context);
    scheduled = context.nettyEventLoop().schedule(() -> null, delay, unit);
  }

  static Timer start(ActorContext context, long delay, TimeUnit unit) {
    Objects.requireNonNull(unit, "unit");
    if (delay <= 0) {
      throw new IllegalArgumentException("Invalid timer delay: " + delay);
    }
    ActorTimer timer = new ActorTimer(context, delay, unit);
    timer.hold(Awaited.TIMER);
    timer.scheduled.addListener(timer);
    return timer;
  }

  @Override
  public boolean cancel() {
    return scheduled.cancel(false);
  }

  @Override
  public long getDelay(TimeUnit unit) {
    return scheduled.getDelay(unit);
  }

  @Override
  public int compareTo(Delayed other) {
    return scheduled.compareTo(other);
  }
}
