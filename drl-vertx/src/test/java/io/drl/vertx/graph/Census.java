package io.drl.vertx.graph;

import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorStop;
import io.drl.vertx.StopCause;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;

/** Checks the starts, stops and keys of all actors. Thread-safe. */
final class Census {
  private final Ledger ledger;

  /** Without the collected, which would slow each full collection of the JVM. */
  private final Map<String, Life> byAddress = new ConcurrentHashMap<>();

  private final AtomicInteger entered = new AtomicInteger();
  private final AtomicInteger gone = new AtomicInteger();
  private final Map<String, Life> byKey = new ConcurrentHashMap<>();
  private final Set<String> usedKeys = ConcurrentHashMap.newKeySet();

  Census(Ledger ledger) {
    this.ledger = ledger;
  }

  /** Called by a spawner and by its child, since either may be first to pass a reference on. */
  void enter(Life life, ActorRef<?> ref) {
    life.address = ref.address();
    Life other = byAddress.putIfAbsent(life.address, life);
    ledger.check(other == null || other == life, life, "has the address of another");
    if (other == null) {
      entered.incrementAndGet();
    }
  }

  /** The same for a keyed actor, which the test does not spawn. */
  Life enterKeyed(ActorRef<?> ref) {
    Life life = new Life(Life.Kind.KEYED, 0);
    life.address = ref.address();
    Life other = byAddress.putIfAbsent(life.address, life);
    if (other != null) {
      return other;
    }
    entered.incrementAndGet();
    return life;
  }

  /** The target of a reference that the caller may use. */
  Life of(ActorRef<?> ref) {
    Life life = byAddress.get(ref.address());
    if (life == null) {
      throw new IllegalStateException("The target of the usable " + ref + " has been collected");
    }
    return life;
  }

  void starts(Life life, String key) {
    ledger.check(life.stopped == null, life, "was started after its end");
    ledger.check(life.started(), life, "was started again with no failure, or no completed stop()");
    if (key != null && life.failures() == 0) {
      Life other = byKey.put(key, life);
      if (other != null) {
        ledger.fail("The key %s has both %s and %s".formatted(key, other, life), null);
      }
      if (!usedKeys.add(key)) {
        ledger.count(Feature.KEY_SUCCESSOR);
      }
    }
    ledger.progressed();
  }

  void stopBegins(Instance instance, StopCause cause) {
    Life life = instance.life;
    StopCause expected = instance.isEnding() ? instance.ending : causeOf(life);
    if (cause != expected) {
      ledger.fail("%s stops as %s instead of %s".formatted(life, cause, expected), null);
    }
    ledger.check(life.stopped == null, life, "had stop() called twice");
    if (life.isLeaving() || !instance.isEnding()) {
      life.stopped = cause;
    }
  }

  void stopEnds(Life life, String key) {
    ledger.check(life.stopEnded(), life, "stopped unstarted");
    if (key != null && life.stopped != null) {
      byKey.remove(key, life);
    }
    ledger.progressed();
  }

  void reported(ActorStop stop) {
    Life life = byAddress.get(stop.address());
    if (life == null) {
      ledger.fail("A stop was reported twice, or for an actor that nobody had seen: " + stop, null);
      return;
    }
    ledger.check(life.left(), life, "was reported as stopped twice, or with no completed stop()");
    if (life.isCollected()) {
      byAddress.remove(life.address);
    }
    gone.incrementAndGet();
    if (stop.cause() != life.stopped) {
      ledger.fail(life + " was reported as " + stop.cause(), null);
    }
    ledger.progressed();
  }

  int size() {
    return entered.get();
  }

  boolean allAreGone() {
    return gone.get() == entered.get();
  }

  Optional<Life> survivor() {
    return byAddress.values().stream().filter(life -> !life.isGone()).findAny();
  }

  private static StopCause causeOf(Life life) {
    return life.isLeaving() ? life.leaving : StopCause.COLLECTED;
  }
}
