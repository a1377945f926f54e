package io.drl.vertx.impl.pacer;

import io.drl.vertx.Actor;
import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.SpawnOptions;
import io.vertx.core.ThreadingModel;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;

/** Forgets actors that make their states only when a message comes, many heaps' worth of them. */
final class LateStates {
  private static final int ACTORS = 3_000;
  private static final int STATE_BYTES = 200_000;

  private final AtomicInteger handled = new AtomicInteger();

  private final class Loader extends Actor<Integer> {
    private byte[] state;

    @Override
    protected void receive(Integer bytes) {
      state = new byte[bytes];
      handled.addAndGet(Math.min(1, state.length));
    }
  }

  /**
   * No reference is made while the heap fills. If they are old, only a full collection finds them.
   */
  static void run(boolean old, ThreadingModel model) {
    LateStates program = new LateStates();
    Vertx vertx = Vertx.vertx(new VertxOptions().setEventLoopPoolSize(2).setWorkerPoolSize(2));
    ActorSystem system = ActorSystem.of(vertx);
    Queue<ActorRef<Integer>> actors = new ArrayDeque<>();
    for (int i = 0; i < ACTORS; i++) {
      actors.add(
          system.spawn(new SpawnOptions().setThreadingModel(model), () -> program.new Loader()));
    }
    if (old) {
      System.gc();
    }
    for (int sent = 0; program.handled.get() < ACTORS; ) {
      if (sent < ACTORS && (!old || sent < program.handled.get() + 30)) {
        actors.remove().tell(STATE_BYTES);
        sent++;
      } else {
        LockSupport.parkNanos(100_000);
      }
    }
    vertx.close().await();
  }
}
