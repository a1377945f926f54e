package io.drl.vertx;

import static io.drl.vertx.OneInstance.await;
import static io.drl.vertx.OneInstance.until;
import static io.drl.vertx.ScriptedActor.script;

import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.ThreadingModel;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;

/** Takes one actor into a phase of its life, keeps it there, and records what steps do to it. */
final class RecordedLife {
  /** Each phase but {@link #IDLE} lasts until the step {@code resume} or {@code fail}. */
  enum Phase {
    /** The future of the first {@code start()} is pending. */
    STARTING,
    IDLE,
    /** It is awake because it holds a future. */
    HOLDING,
    /** Its thread is blocked inside {@code receive()}. */
    RECEIVING,
    /** The future of an {@link AsyncActorVerticle}'s {@code handle()} is pending. */
    AWAITING,
    /** It has crashed, and the future of the old instance's {@code stop()} is pending. */
    RE_STOPPING,
    /**
     * It has crashed, the old instance is undeployed, and there is no new one. No test can hold the
     * timer of the back-off, so this holds its last moment: the call of the factory.
     */
    BACKING_OFF,
    /** It has crashed, and the future of the new instance's {@code start()} is pending. */
    RE_STARTING,
    /** It has called {@code stopSelf()}, and the future of {@code stop()} is pending. */
    STOPPING,
    /** Its last reference was released, and the future of {@code stop()} is pending. */
    COLLECTING
  }

  /** What the table states of a life. A dash stands for nothing. */
  record Outcome(String calls, String stopped, long deadLetters, String errors, String undeploy) {}

  /** What {@code receive()} throws on the message of the step {@code crash}. */
  private static final class Crash extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  /** What the step {@code fail} ends a phase with. */
  private static final class Fault extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  private final OneInstance test;
  private final ActorSystem system;
  private final Phase phase;
  private final List<String> steps;

  private final List<String> calls = new CopyOnWriteArrayList<>();
  private final AtomicInteger instances = new AtomicInteger();
  private final AtomicInteger handled = new AtomicInteger();
  private final Promise<Void> entered = Promise.promise();
  private final Promise<Void> pending = Promise.promise();

  /** What the thread that is blocked in the phase runs meanwhile. */
  private final BlockingQueue<Runnable> whileBlocked = new LinkedBlockingQueue<>();

  /** On the actor's event loop, so what it has seen has reached the actor too. */
  private final ActorRef<Object> neighbour;

  private final Future<StopCause> neighbourStopped;
  private final ActorRef<Object> actor;
  private final Future<StopCause> stopped;

  /** The instance whose {@code start()} was called last. */
  private volatile ActorVerticle<Object> instance;

  private Future<Void> undeployed;
  private long sent;

  RecordedLife(
      OneInstance test,
      ThreadingModel model,
      FailurePolicy policy,
      Phase phase,
      List<String> steps) {
    this.test = test;
    this.system = test.system;
    this.phase = phase;
    this.steps = steps;

    SpawnOptions local = new SpawnOptions().setPlacement(Placement.LOCAL);
    neighbour = system.spawn(local, ScriptedActor::new);
    neighbourStopped = neighbour.stopped();
    SpawnOptions options = new SpawnOptions(local).setThreadingModel(model).setOnFailure(policy);
    if (steps.contains("releaseCycle")) {
      ActorRef<Object> partner = system.spawn(OneInstance.SPREAD, ScriptedActor::new);
      actor = system.spawn(options, this::newInstance, partner);
      partner.tell(new ScriptedActor.With(actor, me -> {}));
      await(partner.<String>ask(ScriptedActor.Ping::new));
      partner.release();
    } else {
      actor = system.spawn(options, this::newInstance, "no partner");
    }
    stopped = actor.stopped();
  }

  /** Enters the phase, takes the steps, and waits until the actor has stopped. */
  void live() {
    try {
      enter();
      steps.forEach(this::take);
      await(stopped);
    } finally {
      pending.tryComplete();
      whileBlocked.add(() -> {});
    }
  }

  Outcome outcome() {
    String errors =
        test.errors.stream()
            .map(error -> error.getClass().getSimpleName())
            .collect(Collectors.joining(" "));
    return new Outcome(
        String.join(" ", calls),
        String.valueOf(stopped.result()),
        system.statistics().getDeadLetters(),
        errors.isEmpty() ? "-" : errors,
        undeployOutcome());
  }

  /** How many messages of the steps {@code tell} and {@code crash} no instance has received. */
  long unhandled() {
    return sent - handled.get();
  }

  private String undeployOutcome() {
    if (undeployed == null) {
      return "-";
    } else if (!undeployed.isComplete()) {
      return "pending";
    }
    return undeployed.succeeded() ? "succeeds" : "fails";
  }

  // ---- The test's side

  private void enter() {
    until(() -> instance != null);
    switch (phase) {
      case STARTING -> {}
      case IDLE -> entered.complete();
      case HOLDING -> actor.tell(script(me -> me.hold(pendingIn(Phase.HOLDING))));
      case RECEIVING -> actor.tell(script(me -> block()));
      case AWAITING -> actor.tell(Phase.AWAITING);
      case RE_STOPPING, BACKING_OFF, RE_STARTING -> take("crash");
      case STOPPING -> actor.tell(script(ScriptedActor::stopSelf));
      case COLLECTING -> actor.release();
    }
    await(entered.future());
    // The call that began the phase returns. With a short timeout, the phase may be over by now.
    if (!steps.contains("timeout")) {
      asActor(() -> {});
      catchUp();
    }
  }

  private void take(String step) {
    switch (step) {
      case "tell" -> send("letter");
      case "crash" -> send("crash");
      case "undeploy" -> undeploy();
      case "stopSelf" -> asActor(instance::stopSelf);
      case "close" -> close();
      case "release", "releaseCycle" -> actor.release();
      case "collectNow" -> await(system.collectNow());
      case "resume" -> end(null);
      case "fail" -> end(new Fault());
      case "timeout" ->
          until(() -> test.errors.stream().anyMatch(TimeoutException.class::isInstance));
      case "gone" -> await(stopped);
      default -> throw new IllegalArgumentException("No such step: " + step);
    }
  }

  private void send(String message) {
    sent++;
    actor.tell(message);
    if (entered.future().isComplete()) {
      catchUp();
    }
  }

  private void undeploy() {
    ActorVerticle<Object> target = instance;
    undeployed = test.vertx.undeploy(target.deploymentID());
    if (phase == Phase.RE_STOPPING) {
      until(() -> target.stopCause() == StopCause.STOPPED); // it gives FAILED until then
    } else if (phase != Phase.BACKING_OFF) {
      until(() -> target.stopCause() != null);
    }
  }

  private void close() {
    boolean draining =
        phase == Phase.RECEIVING
            || phase == Phase.AWAITING
            || unhandled() > system.statistics().getDeadLetters();
    system.close();
    if (phase == Phase.BACKING_OFF) {
      return;
    } else if (!draining) {
      await(neighbourStopped);
    } else if (!steps.contains("timeout")) {
      // No actor stops while a message is unfinished, so all there is to wait for is the loops.
      await(system.longestMailboxes(1));
    }
  }

  private void end(Throwable failure) {
    if (!steps.contains("close")) {
      catchUp();
    }
    calls.add("*");
    pending.complete(null, failure);
    whileBlocked.add(() -> {});
  }

  /** Waits until the actor's loop has taken what it was sent, unless the factory blocks it. */
  private void catchUp() {
    if (phase != Phase.BACKING_OFF) {
      await(neighbour.<String>ask(ScriptedActor.Ping::new));
    }
  }

  /** Runs an action on the actor's thread, with no message, and waits for it. */
  private void asActor(Runnable action) {
    Promise<Void> done = Promise.promise();
    Runnable task =
        () -> {
          action.run();
          done.complete();
        };
    if (phase == Phase.RECEIVING || phase == Phase.BACKING_OFF) {
      whileBlocked.add(task);
    } else {
      instance.context.runOnContext(ignored -> task.run());
    }
    await(done.future());
  }

  // ---- The actor's side

  private ActorVerticle<Object> newInstance(Object partner) {
    int number = instances.incrementAndGet();
    if (phase == Phase.BACKING_OFF && number == 2) {
      block();
    }
    return phase == Phase.AWAITING ? new Async(number, partner) : new Plain(number, partner);
  }

  private Future<?> startCalled(ActorVerticle<Object> me, int number) {
    calls.add("start");
    instance = me;
    return switch (number) {
      case 1 -> pendingIn(Phase.STARTING);
      case 2 -> pendingIn(Phase.RE_STARTING);
      default -> Future.succeededFuture();
    };
  }

  private Future<?> stopCalled(ActorVerticle<Object> me, int number) {
    calls.add("stop(" + me.stopCause() + ")");
    return number == 1
        ? pendingIn(Phase.RE_STOPPING, Phase.STOPPING, Phase.COLLECTING)
        : Future.succeededFuture();
  }

  private void received(Object message) {
    handled.incrementAndGet();
    if (message.equals("crash")) {
      throw new Crash();
    }
  }

  /** The future that keeps the actor in the phase, if that is one of these. */
  private Future<Void> pendingIn(Phase... phases) {
    if (!List.of(phases).contains(phase)) {
      return Future.succeededFuture();
    }
    entered.complete();
    return pending.future();
  }

  /** Keeps the calling thread until the phase ends, like code that ignores interrupts. */
  private void block() {
    entered.complete();
    while (!pending.future().isComplete()) {
      try {
        whileBlocked.take().run();
      } catch (InterruptedException ignored) {
        // Vert.x may interrupt the thread of a context that it closes.
      }
    }
    if (pending.future().failed()) {
      throw (Fault) pending.future().cause();
    }
  }

  private final class Plain extends ScriptedActor {
    Plain(int number, Object partner) {
      kept.add(partner);
      onStart = me -> startCalled(me, number);
      onStop = me -> stopCalled(me, number);
    }

    @Override
    protected void receive(Object message) throws Exception {
      if (message instanceof Script) {
        super.receive(message);
      } else {
        received(message);
      }
    }
  }

  private final class Async extends AsyncActorVerticle<Object> {
    private final int number;

    @SuppressWarnings("unused") // a forgotten reference would open the cycle
    private final Object partner;

    Async(int number, Object partner) {
      this.number = number;
      this.partner = partner;
    }

    @Override
    public Future<?> start() {
      return startCalled(this, number);
    }

    @Override
    public Future<?> stop() {
      return stopCalled(this, number);
    }

    @Override
    protected Future<?> handle(Object message) {
      if (message == Phase.AWAITING) {
        return pendingIn(Phase.AWAITING);
      }
      received(message);
      return Future.succeededFuture();
    }
  }
}
