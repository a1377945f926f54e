package io.drl.vertx.impl.monitoring;

import io.drl.vertx.DrlStatistics;
import io.drl.vertx.NodeLoss;
import io.drl.vertx.StopCause;
import io.drl.vertx.codecs.Address;
import jdk.jfr.Category;
import jdk.jfr.Description;
import jdk.jfr.Enabled;
import jdk.jfr.Event;
import jdk.jfr.FlightRecorder;
import jdk.jfr.Label;
import jdk.jfr.Name;
import jdk.jfr.Period;
import jdk.jfr.StackTrace;
import jdk.jfr.Threshold;

/** The event types, and the filling of each. Stateless. */
final class FlightEvents {
  private FlightEvents() {}

  @Category("drl-vertx")
  @StackTrace(false)
  abstract static class Base extends Event {}

  @Name("io.drl.vertx.ActorSpawned")
  @Label("Actor Spawned")
  @Description("Off by default, since there can be millions a second")
  @Enabled(false)
  @StackTrace(true)
  static final class ActorSpawned extends Base {
    @Label("Address")
    String address = "";

    @Label("Type")
    String type = "";
  }

  @Name("io.drl.vertx.ActorStopped")
  @Label("Actor Stopped")
  @Description("Off by default, since there can be millions a second")
  @Enabled(false)
  static final class ActorStopped extends Base {
    @Label("Address")
    String address = "";

    @Label("Type")
    String type = "";

    @Label("Cause")
    String cause = "";
  }

  @Name("io.drl.vertx.DeadLetter")
  @Label("Dead Letter")
  @Description("A message that no actor handled")
  static final class DeadLetter extends Base {
    @Label("Target")
    String target = "";

    @Label("Reason")
    String reason = "";
  }

  @Name("io.drl.vertx.Detection")
  @Label("Detection")
  @Description("One round of the aggregator")
  @Threshold("1 ms")
  static final class Detection extends Base {
    @Label("Snapshots and References Visited")
    long work;

    @Label("Verdicts")
    int verdicts;
  }

  @Name("io.drl.vertx.NodeLost")
  @Label("Node Lost")
  @Description("A member closed or was lost")
  static final class NodeLost extends Base {
    @Label("Node")
    String node = "";

    @Label("Reason")
    String reason = "";
  }

  @Name("io.drl.vertx.Statistics")
  @Label("Actor Statistics")
  @Description("Totals count from when the actor system opened")
  @Period("1 s")
  static final class Statistics extends Base {
    @Label("Node")
    String node = "";

    @Label("Live Actors")
    long live;

    @Label("Spawned")
    long spawned;

    @Label("Collected")
    long collected;

    @Label("Dead Letters")
    long deadLetters;

    @Label("Mailbox Backlog")
    long mailboxBacklog;

    @Label("Detection Work")
    long detectionWork;

    @Label("Bytes Sent to Other Nodes")
    long bytesSent;
  }

  /** Also registers the other types, so that no event loop has to at its first event. */
  static void register(Runnable statisticsHook) {
    FlightRecorder.register(ActorSpawned.class);
    FlightRecorder.register(ActorStopped.class);
    FlightRecorder.register(DeadLetter.class);
    FlightRecorder.register(Detection.class);
    FlightRecorder.register(NodeLost.class);
    FlightRecorder.addPeriodicEvent(Statistics.class, statisticsHook);
  }

  static void spawned(Address actor, String type) {
    ActorSpawned event = new ActorSpawned();
    if (event.isEnabled()) {
      event.address = actor.toString();
      event.type = type;
      event.commit();
    }
  }

  static void stopped(Address actor, String type, StopCause cause) {
    ActorStopped event = new ActorStopped();
    if (event.isEnabled()) {
      event.address = actor.toString();
      event.type = type;
      event.cause = cause.name();
      event.commit();
    }
  }

  static void deadLetter(Object target, String reason) {
    DeadLetter event = new DeadLetter();
    if (event.isEnabled()) {
      event.target = target.toString();
      event.reason = reason;
      event.commit();
    }
  }

  static void nodeLost(NodeLoss loss) {
    NodeLost event = new NodeLost();
    event.node = loss.node();
    event.reason = loss.reason();
    event.commit();
  }

  static Object detecting() {
    Detection event = new Detection();
    event.begin();
    return event;
  }

  static void detected(Object round, long work, int verdicts) {
    Detection event = (Detection) round;
    event.work = work;
    event.verdicts = verdicts;
    event.commit();
  }

  static void statistics(String node, DrlStatistics numbers) {
    Statistics event = new Statistics();
    event.node = node;
    event.live = numbers.getLive();
    event.spawned = numbers.getSpawned();
    event.collected = numbers.getStops(StopCause.COLLECTED);
    event.deadLetters = numbers.getDeadLetters();
    event.mailboxBacklog = numbers.getMailboxBacklog();
    event.detectionWork = numbers.getDetectionWork();
    event.bytesSent = numbers.getBytesSent();
    event.commit();
  }
}
