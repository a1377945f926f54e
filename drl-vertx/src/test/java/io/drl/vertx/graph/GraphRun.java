package io.drl.vertx.graph;

import io.drl.vertx.ActorSystem;
import io.drl.vertx.FailurePolicy;
import io.drl.vertx.StopCause;
import io.vertx.core.DeploymentOptions;
import io.vertx.core.Future;
import io.vertx.core.ThreadingModel;
import io.vertx.core.Vertx;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;

/**
 * One run: walks of messages through a graph that they change, until enough actors have lived, and
 * then the end of them all. The seed fixes each player's dice, but not the order of their turns.
 */
public final class GraphRun {
  private static final int ROUNDS = 4;

  // How many messages are under way. In a lull, snapshots and verdicts keep up with each of them.
  // The last round is a storm, which fills the loops' queues.
  private static final int LULL_MESSAGES = 4;
  private static final int BUSY_MESSAGES = 400;
  private static final int STORM_MESSAGES = 4_000;

  private static final int LULL_ACTORS = 2_000;

  /** A run that stands still for so long may be waiting for a forgotten reference. */
  private static final long QUIET_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

  private static final long QUIET_AT_END_NANOS = TimeUnit.MILLISECONDS.toNanos(50);

  /** It is stuck after so many full collections, and so long, with no progress. */
  private static final int STUCK_COLLECTIONS = 3;

  private static final long STUCK_NANOS = TimeUnit.SECONDS.toNanos(3);

  private final Vertx vertx;
  private final ActorSystem system;
  private final Ledger ledger;
  private final World world;
  private final Outsider outsider;
  private final Map<String, Life> roots = new HashMap<>();

  /** Takes over the instance's exception handler. The name begins the message of each failure. */
  public GraphRun(
      Vertx vertx, ActorSystem system, List<ThreadingModel> models, long seed, String name) {
    this.vertx = vertx;
    this.system = system;
    ledger = new Ledger(name);
    world = new World(system, models, ledger);
    outsider = new Outsider(world, seed);
    vertx.exceptionHandler(
        error -> {
          if (!(error instanceof PlannedFailure)) {
            ledger.fail("The exception handler got " + error, error);
          }
        });
    system.deadLetters().handler(world.post::undelivered);
    system.stops().handler(world.census::reported);
  }

  /** Returns once so many actors have come and gone, or throws the first broken rule. */
  public void run(int actors) throws InterruptedException {
    try {
      for (ThreadingModel model : world.models) {
        registerKeyedTypes(model);
        deployRoot(model);
      }
      for (int round = 1; round <= ROUNDS; round++) {
        await(() -> world.post.underWay() < LULL_MESSAGES, "Messages are lost");
        walkUntil(world.census.size() + LULL_ACTORS, LULL_MESSAGES);
        walkUntil(actors * round / ROUNDS, round < ROUNDS ? BUSY_MESSAGES : STORM_MESSAGES);
        if (round == ROUNDS / 2) {
          System.gc(); // so that forgotten references are released in mid-run too
        }
      }
      end();
    } catch (RuntimeException e) {
      ledger.fail("Outside code got " + e, e);
    } finally {
      world.windDown();
    }
    ledger.throwIfFailed();
  }

  public Map<Feature, Long> uses() {
    return ledger.uses();
  }

  public long actors() {
    return world.census.size();
  }

  public long messages() {
    return world.post.sent();
  }

  public long deadLetters() {
    return world.post.dead();
  }

  private void registerKeyedTypes(ThreadingModel model) {
    for (FailurePolicy policy : FailurePolicy.values()) {
      Traits traits = new Traits(model, policy == FailurePolicy.STOP, policy, 0);
      String type = model + "-" + policy;
      AtomicLong seeds = new AtomicLong(outsider.dice.seed());
      system.registerActorType(
          type,
          traits.options(),
          (String key) ->
              Verticles.of(world, new Birth(null, key, traits, seeds.addAndGet(16), List.of())));
      world.keyedTypes.add(type);
    }
  }

  private void deployRoot(ThreadingModel model) {
    Life life = new Life(Life.Kind.ROOT, 0);
    Birth birth = new Birth(life, null, Traits.of(model), outsider.dice.seed(), List.of());
    DeploymentOptions options = new DeploymentOptions().setThreadingModel(model);
    roots.put(vertx.deployVerticle(Verticles.of(world, birth), options).await(), life);
    outsider.meetRoot();
  }

  /** Begins walks, whenever fewer than so many messages are under way. */
  private void walkUntil(int actors, int messages) throws InterruptedException {
    while (world.census.size() < actors) {
      for (long room = messages - world.post.underWay(); room > 0; room -= 4) {
        outsider.step(outsider.dice.between(1, 60));
      }
      await(
          () -> world.post.underWay() < messages || world.census.size() >= actors,
          "Messages are lost");
    }
  }

  private void end() throws InterruptedException {
    world.windDown();
    await(() -> ledger.openCount() == 0, "Messages are lost, or calls never complete");
    await(() -> owedWatch().isEmpty(), "A notice never comes");
    roots.forEach(
        (id, root) -> {
          root.leaving = StopCause.STOPPED;
          Call call = new Call("undeploy()", outsider.me);
          outsider.expect(
              call,
              vertx.undeploy(id),
              (done, failure) -> outsider.checkFailure(call, failure, false));
        });
    await(() -> world.census.allAreGone() && ledger.openCount() == 0, "Actors are left");
    outsider.leaveRoots();
  }

  private Optional<Watches.Watch> owedWatch() {
    return world.watches.stream().filter(Watches.Watch::isOwed).findAny();
  }

  /** Ends at the first broken rule, or as soon as nothing more can happen. */
  private void await(BooleanSupplier condition, String complaint) throws InterruptedException {
    long quiet = world.isWindingDown() ? QUIET_AT_END_NANOS : QUIET_NANOS;
    long progress = -1;
    long since = 0;
    int collections = 0;
    Future<Void> collection = Future.succeededFuture();
    do {
      outsider.attend();
      long now = System.nanoTime();
      if (progress != ledger.progress()) {
        progress = ledger.progress();
        since = now;
        collections = 0;
      } else if (now - since > quiet && collection.isComplete()) {
        if (collections++ >= STUCK_COLLECTIONS && now - since > STUCK_NANOS) {
          ledger.fail(complaint + ". " + whatIsLeft(), null);
        } else {
          collection = system.collectNow();
        }
      } else if (now - since > 10 * STUCK_NANOS) {
        ledger.fail("collectNow() never completes", null);
      }
      ledger.throwIfFailed();
    } while (!condition.getAsBoolean());
  }

  private String whatIsLeft() {
    if (ledger.openCount() > 0) {
      return ledger.openCount() + " are open, such as " + ledger.someOpen();
    }
    return owedWatch()
        .map(Object::toString)
        .or(
            () ->
                world
                    .census
                    .survivor()
                    .map(life -> life + ": " + system.whyAlive(life.address).await()))
        .orElse("");
  }
}
