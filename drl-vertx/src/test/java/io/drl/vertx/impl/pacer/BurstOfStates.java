package io.drl.vertx.impl.pacer;

import io.drl.vertx.Actor;
import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.Placement;
import io.drl.vertx.SpawnOptions;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import java.util.ArrayList;
import java.util.List;

/** Many heaps' worth of actors, whose only references new and kept actors forget in a burst. */
final class BurstOfStates extends Actor<Integer> {
  private static final SpawnOptions LOCAL = new SpawnOptions().setPlacement(Placement.LOCAL);
  private static final int ROUNDS = 300;
  private static final int A_ROUND = 600;

  private final Promise<Void> done;
  private final List<ActorRef<ActorRef<Object>>> forgetters = new ArrayList<>();

  private BurstOfStates(Promise<Void> done) {
    this.done = done;
  }

  private static final class Holder extends Actor<Object> {
    private final byte[] state = new byte[5_000];

    @Override
    protected void receive(Object message) {
      state[0]++;
    }
  }

  private static final class Forgetter extends Actor<ActorRef<Object>> {
    @Override
    protected void receive(ActorRef<Object> holder) {}
  }

  @Override
  public Future<?> start() {
    self().tell(ROUNDS);
    return Future.succeededFuture();
  }

  @Override
  protected void receive(Integer left) {
    if (left == 0) {
      done.complete();
      return;
    }
    ActorRef<ActorRef<Object>> forgetter = spawn(LOCAL, Forgetter::new);
    forgetters.add(forgetter);
    for (int i = 0; i < A_ROUND; i++) {
      ActorRef<Object> holder = spawn(LOCAL, Holder::new);
      forgetter.tell(holder);
      holder.release();
    }
    self().tell(left - 1);
  }

  static void run() {
    Vertx vertx = Vertx.vertx(new VertxOptions().setEventLoopPoolSize(2));
    Promise<Void> done = Promise.promise();
    ActorSystem.of(vertx).spawn(() -> new BurstOfStates(done));
    done.future().await();
    vertx.close().await();
  }
}
