package io.drl.vertx.impl.collector;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Snapshot;
import io.drl.vertx.codecs.TrialMessage;
import io.drl.vertx.impl.actor.ActorCell;
import io.drl.vertx.impl.actor.ActorLoop;
import io.drl.vertx.impl.actor.Node;
import io.drl.vertx.impl.host.LoopExecutor;
import io.drl.vertx.impl.life.Life;
import io.drl.vertx.impl.time.Scheduler;
import io.drl.vertx.impl.trial.TrialContext;
import io.drl.vertx.impl.trial.Trials;
import io.vertx.core.Future;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Runs a node's {@link Trials} on the aggregator's thread. Thread-safe. */
public final class TrialDriver implements TrialContext, Scheduler {
  private final Node node;
  private final AggregatorVerticle aggregator;
  private final BiFunction<Long, List<Address>, Future<List<Snapshot>>> snapshots;
  private final LoopExecutor timers;
  private final Trials trials;

  private record OnLoop(ActorLoop loop) implements TrialContext.Loop {
    @Override
    public void submit(Runnable task) {
      loop.submit(task);
    }

    @Override
    public boolean hosts(Address actor) {
      return loop.hosts(actor);
    }

    @Override
    public @Nullable Life<?> lifeAt(Address actor) {
      return loop.find(actor) instanceof ActorCell cell ? cell.life : null;
    }

    @Override
    public void listDeferred(Runnable then) {
      loop.listDeferred().onComplete(listed -> loop.enqueue(then));
    }
  }

  /** Takes what asks a node of wire format 2 for snapshots. */
  public TrialDriver(
      Node node,
      AggregatorVerticle aggregator,
      BiFunction<Long, List<Address>, Future<List<Snapshot>>> snapshots) {
    this.node = node;
    this.aggregator = aggregator;
    this.snapshots = snapshots;
    timers = node.loops.get(0).executor;
    trials = new Trials(this);
  }

  /** Runs a task on the thread of the trials, in order with earlier ones. */
  public void submit(Consumer<Trials> task) {
    aggregator.submit(unused -> task.accept(trials));
  }

  @Override
  public void execute(Runnable task) {
    aggregator.submit(unused -> task.run());
  }

  @Override
  public long node() {
    return node.id;
  }

  @Override
  public Scheduler scheduler() {
    return this;
  }

  @Override
  public long nowMillis() {
    return timers.nowMillis();
  }

  @Override
  public Runnable after(long millis, Runnable task) {
    AtomicBoolean over = new AtomicBoolean();
    Runnable cancel =
        timers.after(
            millis,
            () ->
                execute(
                    () -> {
                      if (!over.get()) {
                        task.run();
                      }
                    }));
    return () -> {
      over.set(true);
      cancel.run();
    };
  }

  @Override
  public TrialContext.Loop loopOf(Address actor) {
    return new OnLoop(node.loops.of(actor));
  }

  @Override
  public void send(long peer, TrialMessage message) {
    node.remoting().trial(peer, message);
  }

  @Override
  public void snapshots(long peer, List<Address> actors, Consumer<List<Snapshot>> answer) {
    // The ask is made by outside code, whose timers belong on an event loop.
    timers.execute(
        () ->
            Future.succeededFuture()
                .compose(begun -> snapshots.apply(peer, actors))
                .otherwise(List.of())
                .onSuccess(taken -> execute(() -> answer.accept(taken))));
  }
}
