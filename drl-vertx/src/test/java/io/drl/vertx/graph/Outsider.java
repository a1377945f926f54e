package io.drl.vertx.graph;

import io.drl.vertx.ActorRef;
import io.vertx.core.Future;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;

/** The code outside any actor, which begins the walks. On the test's thread. */
final class Outsider extends Player {
  private static final int NAMES_KEPT = 16;

  private final BlockingQueue<Runnable> callbacks = new LinkedBlockingQueue<>();
  private final List<Contact> roots = new ArrayList<>();

  Outsider(World world, long seed) {
    super(
        world,
        new Instance(new Life(Life.Kind.OUTSIDE, 0), Feature.FROM_OUTSIDE),
        seed,
        world.system::spawn);
  }

  /** Takes the reference that a root has shared in its {@code start()}. */
  void meetRoot() {
    ActorRef<Message> root = world.shared.remove();
    roots.add(new Contact(root, world.census.of(root)));
  }

  /** Gives up its references to the roots, after the last walk. */
  void leaveRoots() {
    roots.forEach(contacts::drop);
    roots.clear();
  }

  @Override
  void step(int fuel) {
    contacts.checkNoneIsCollected(me);
    if (fuel > 0 && !world.isWindingDown()) {
      if (contacts.isEmpty() || dice.oneIn(2)) {
        spawn();
      }
      if (dice.oneIn(20)) {
        register();
      }
      carryOn(fuel - 1);
    }
    contacts.dropSome();
  }

  /** Runs the callbacks that are due, or waits a moment for one, and takes what actors left. */
  void attend() throws InterruptedException {
    Runnable callback = callbacks.poll(1, TimeUnit.MILLISECONDS);
    for (; callback != null; callback = callbacks.poll()) {
      callback.run();
    }
    boolean more = true;
    while (more) {
      more = useShared(Feature.SHARED_WITH_OUTSIDE);
    }
    unregisterAllBut(world.isWindingDown() ? 0 : NAMES_KEPT);
    if (world.isWindingDown()) {
      contacts.dropAll();
    }
  }

  private void unregisterAllBut(int kept) {
    for (Names.Name name; (name = world.names.withdraw(kept)) != null; ) {
      ledger.count(Feature.UNREGISTER);
      Life actor = name.actor;
      Call call = new Call("unregister()", me);
      expect(
          call,
          world.system.unregister(name.text),
          (done, failure) -> checkFailure(call, failure, actor.isLeaving()));
    }
  }

  @Override
  Contact pick() {
    return contacts.isEmpty() || dice.oneIn(10) ? dice.among(roots) : contacts.any();
  }

  @Override
  <T> void expect(Object call, Future<T> result, BiConsumer<T, Throwable> callback) {
    ledger.open(call);
    result.onComplete(
        (value, failure) ->
            callbacks.add(
                () -> {
                  callback.accept(value, failure);
                  ledger.close(call);
                }));
  }
}
