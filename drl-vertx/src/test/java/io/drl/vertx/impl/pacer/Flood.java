package io.drl.vertx.impl.pacer;

import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.ActorVerticle;
import io.drl.vertx.DrlOptions;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import java.lang.ref.Reference;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Spawns and forgets many heaps' worth of jobs, a few at a time, as fast as it can. It keeps the
 * first few, and prints how many of those were collected all the same.
 */
final class Flood {
  private static final int AT_ONCE = 4;
  private static final int KEPT = 20;
  private static final int HEAPS = 15;

  private final int stateBytes;
  private final AtomicInteger unanswered;
  private final List<ActorRef<?>> kept = new ArrayList<>();
  private final AtomicInteger keptButCollected = new AtomicInteger();
  private final Promise<Void> answered = Promise.promise();

  private Flood(int stateBytes) {
    this.stateBytes = stateBytes;
    unanswered = new AtomicInteger((int) (HEAPS * Runtime.getRuntime().maxMemory() / stateBytes));
  }

  /** The budget is the smallest, so the JVM's own collections must find most of the jobs. */
  static void run(boolean fromOutside, int stateBytes, Runnable whenOpen) {
    Vertx vertx = Vertx.vertx(new VertxOptions().setEventLoopPoolSize(1));
    ActorSystem system = ActorSystem.create(vertx, new DrlOptions().setJvmCollectionBudget(1));
    whenOpen.run();
    Flood flood = new Flood(stateBytes);
    ActorRef<Integer> boss = system.spawn(() -> flood.new Boss());
    for (int i = 0; i < AT_ONCE; i++) {
      if (fromOutside) {
        vertx.runOnContext(ignored -> flood.askFromOutside(system));
      } else {
        boss.tell(0);
      }
    }
    flood.answered.future().await();
    System.out.println("kept but collected: " + flood.keptButCollected);
    vertx.close().await();
    Reference.reachabilityFence(boss);
  }

  private void askFromOutside(ActorSystem system) {
    if (goesOn()) {
      keepIfEarly(system.spawn(() -> new Job()))
          .<Integer>ask(replyTo -> replyTo)
          .onSuccess(answer -> askFromOutside(system));
    }
  }

  private <M> ActorRef<M> keepIfEarly(ActorRef<M> job) {
    if (kept.size() < KEPT) {
      kept.add(job);
    }
    return job;
  }

  private boolean goesOn() {
    if (unanswered.decrementAndGet() < 0) {
      answered.tryComplete();
    }
    return !answered.future().isComplete();
  }

  private final class Boss extends ActorVerticle<Integer> {
    @Override
    protected void receive(Integer answer) {
      if (goesOn()) {
        keepIfEarly(spawn(() -> new Job())).tell(self());
      }
    }
  }

  private final class Job extends ActorVerticle<ActorRef<Integer>> {
    private final byte[] state = new byte[stateBytes];
    private final boolean isKept = kept.size() < KEPT;

    @Override
    protected void receive(ActorRef<Integer> replyTo) {
      replyTo.tell(state.length);
    }

    @Override
    public Future<?> stop() {
      if (isKept) {
        keptButCollected.incrementAndGet();
      }
      return Future.succeededFuture();
    }
  }
}
