package io.drl.vertx.impl.monitoring;

import io.drl.vertx.ActorStop;
import io.drl.vertx.DeadLetter;
import io.drl.vertx.NodeLoss;
import io.drl.vertx.StopCause;
import io.drl.vertx.codecs.Address;
import io.vertx.core.Vertx;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/** Takes each event of one node to its counter, its stream and the Flight Recorder. Thread-safe. */
public final class Monitor {
  public final Counters counters = new Counters();
  public final RestartLog restarts = new RestartLog();
  public final EventStream<DeadLetter> deadLetters;
  public final EventStream<ActorStop> stops;
  public final EventStream<NodeLoss> losses;

  public Monitor(Vertx vertx) {
    deadLetters = new EventStream<>(vertx);
    stops = new EventStream<>(vertx);
    losses = new EventStream<>(vertx);
  }

  /** Counts a stop, among them in the count of its type, before any listener hears of it. */
  public void stopped(Address actor, String type, LongAdder stopsOfType, StopCause cause) {
    FlightRecording.stopped(actor, type, cause);
    counters.stops(cause).increment();
    stopsOfType.increment();
    if (stops.isObserved()) {
      stops.publish(new Stop(actor.toString(), type, cause));
    }
  }

  /** The target is an address, or the text that stands for a key. */
  public void deadLetter(Object target, @Nullable Object message, String reason) {
    FlightRecording.deadLetter(target, reason);
    counters.deadLetters.increment();
    if (deadLetters.isObserved()) {
      deadLetters.publish(new Undelivered(target.toString(), message, reason));
    }
  }

  public void nodeLost(NodeLoss loss) {
    FlightRecording.nodeLost(loss);
    losses.publish(loss);
  }

  /** Ends every stream. */
  public void close() {
    deadLetters.end();
    stops.end();
    losses.end();
  }

  private record Stop(String address, String type, StopCause cause) implements ActorStop {}

  private record Undelivered(String target, @Nullable Object message, String reason)
      implements DeadLetter {}
}
