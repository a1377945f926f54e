package io.drl.vertx.sim;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Snapshot;
import io.drl.vertx.codecs.TrialMessage;
import io.drl.vertx.impl.life.HoldContext;
import io.drl.vertx.impl.life.Life;
import io.drl.vertx.impl.protocol.HeldKey;
import io.drl.vertx.impl.time.Scheduler;
import io.drl.vertx.impl.trial.TrialContext;
import io.drl.vertx.impl.trial.Trials;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;

/** The thread of one node's shipping {@link Trials}, and their ways to the loops and the link. */
final class TrialThread extends TaskQueue implements TrialContext, HoldContext {
  final Trials trials;
  private final Node node;
  private final World world;
  private final Scheduler scheduler;

  private record OnLoop(EventLoop loop) implements TrialContext.Loop {
    @Override
    public void submit(Runnable task) {
      loop.post(task);
    }

    @Override
    public boolean hosts(Address actor) {
      return loop.node.world.actor(actor).loop == loop;
    }

    @Override
    public Life<?> lifeAt(Address address) {
      Actor actor = loop.node.world.actor(address);
      return actor.gone ? null : actor.life;
    }

    @Override
    public void listDeferred(Runnable then) {
      List.copyOf(loop.node.living).stream()
          .filter(actor -> actor.loop == loop)
          .forEach(Actor::listAll);
      loop.post(then);
    }
  }

  TrialThread(Node node) {
    this.node = node;
    world = node.world;
    scheduler = world.timers.on(this);
    trials = new Trials(this);
  }

  @Override
  public long node() {
    return node.incarnation;
  }

  @Override
  public Scheduler scheduler() {
    return scheduler;
  }

  @Override
  public void execute(Runnable task) {
    post(task);
  }

  @Override
  public TrialContext.Loop loopOf(Address actor) {
    return new OnLoop(world.actor(actor).loop);
  }

  @Override
  public void send(long peer, TrialMessage message) {
    world.trace(node, "tells " + world.node(peer), message);
    world.totals.trialMessages++;
    if (message instanceof TrialMessage.Decision decision
        && decision.coordinator() != node.incarnation) {
      world.totals.decisionsPassedOn++;
    }
    node.link.post(() -> node.member.trial(peer, message));
  }

  /** Each is taken at a moment of its own, and the answer does not wait for a node that is down. */
  @Override
  public void snapshots(long peer, List<Address> actors, Consumer<List<Snapshot>> answer) {
    List<Snapshot> taken = new ArrayList<>();
    for (Address address : actors) {
      post(
          () -> {
            Actor actor = world.actor(address);
            Snapshot snapshot = actor.node.down ? null : actor.snapshot();
            if (snapshot != null) {
              taken.add(snapshot);
            }
          });
    }
    post(() -> answer.accept(taken));
  }

  @Override
  public <T> T withKey(Address actor, Function<HeldKey, T> step) {
    return node.holder.withKey(actor, step);
  }

  @Override
  public void suspect(Address actor, long delayMillis) {
    world.trace(node, "suspects", actor);
    post(() -> trials.suspect(actor, delayMillis));
  }
}
