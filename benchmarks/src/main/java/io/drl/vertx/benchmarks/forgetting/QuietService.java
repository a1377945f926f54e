package io.drl.vertx.benchmarks.forgetting;

import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.ActorVerticle;
import io.drl.vertx.benchmarks.harness.Forked;
import io.drl.vertx.benchmarks.harness.Waiting;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.lang.ref.Reference;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A root that spawns 100 jobs a second and forgets each, at once or after holding it. */
public final class QuietService extends ActorVerticle<Integer> {
  private static final int PER_SECOND = 100;
  private static final int SECONDS = Forked.QUICK ? 2 : 45;
  private static final int FORGOTTEN = SECONDS * PER_SECOND;
  private static final int OBJECT_BYTES = 128;
  private static final int ARRAY_HEADER_BYTES = 16;

  private final int holds;
  private final Queue<ActorRef<ActorRef<Integer>>> held = new ArrayDeque<>();
  private final AtomicLongArray forgottenAt = new AtomicLongArray(FORGOTTEN);
  private final AtomicLongArray stoppedAt = new AtomicLongArray(FORGOTTEN);
  private final CountDownLatch running = new CountDownLatch(FORGOTTEN);
  private int spawned;

  private QuietService(int holdSeconds) {
    holds = holdSeconds * PER_SECOND;
  }

  /** Takes the pacer, the megabytes of live data, and the seconds to hold and at last to wait. */
  public static void main(String[] arguments) {
    Forked.measureOnSignal(
        () ->
            prepare(
                Pacer.valueOf(arguments[0]),
                Integer.parseInt(arguments[1]),
                Integer.parseInt(arguments[2]),
                Integer.parseInt(arguments[3])));
  }

  private static Callable<JsonObject> prepare(
      Pacer pacer, int megabytes, int holdSeconds, int waitSeconds) throws Exception {
    byte[][][] live =
        new byte[megabytes][(1 << 20) / OBJECT_BYTES][OBJECT_BYTES - ARRAY_HEADER_BYTES];
    Vertx vertx = Vertx.vertx();
    ActorSystem system = pacer.open(vertx);
    loadClasses(system);
    return () -> {
      QuietService service = new QuietService(holdSeconds);
      Waiting.result(vertx.deployVerticle(service));
      JsonArray readings = CollectorTime.record(system, holdSeconds + SECONDS);
      service.running.await(waitSeconds, TimeUnit.SECONDS);
      JsonObject result =
          service
              .delays()
              .put("readings", readings)
              .put("cycles", system.statistics().getJvmCollections())
              .put("found", system.statistics().getForgottenReferences());
      Reference.reachabilityFence(live);
      return result;
    };
  }

  private static void loadClasses(ActorSystem system) throws Exception {
    ActorRef<ActorRef<Integer>> job = system.spawn(() -> new Job(0, () -> {}));
    Waiting.result(job.<Integer>ask(replyTo -> replyTo));
    job.release();
    Waiting.untilLive(system, 0);
  }

  @Override
  public Future<?> start() {
    vertx.setPeriodic(1000 / PER_SECOND, this::tick);
    return Future.succeededFuture();
  }

  @Override
  protected void receive(Integer answer) {}

  private void tick(long timer) {
    int number = spawned++;
    Runnable stopped = () -> noteStop(number);
    ActorRef<ActorRef<Integer>> job = spawn(() -> new Job(0, stopped));
    job.tell(self());
    held.add(job);
    if (number >= holds) {
      forgottenAt.set(number - holds, System.nanoTime());
      held.remove();
    }
    if (spawned == holds + FORGOTTEN) {
      vertx.cancelTimer(timer);
    }
  }

  private void noteStop(int number) {
    if (number < FORGOTTEN) {
      stoppedAt.set(number, System.nanoTime());
      running.countDown();
    }
  }

  /** A job that has not stopped has no delay, and counts as later than all that have one. */
  private JsonObject delays() {
    double[] seconds =
        IntStream.range(0, FORGOTTEN)
            .filter(job -> stoppedAt.get(job) != 0)
            .mapToDouble(this::delay)
            .sorted()
            .toArray();
    return JsonObject.of(
        "jobs",
        FORGOTTEN,
        "stopped",
        seconds.length,
        "median",
        quantile(seconds, 0.5),
        "p99",
        quantile(seconds, 0.99));
  }

  private double delay(int job) {
    long forgotten = forgottenAt.get(job);
    if (forgotten == 0 || stoppedAt.get(job) < forgotten) {
      throw new IllegalStateException("Job " + job + " stopped while it was held");
    }
    return (stoppedAt.get(job) - forgotten) / 1e9;
  }

  private static @Nullable Double quantile(double[] sorted, double share) {
    int index = (int) Math.ceil(share * FORGOTTEN) - 1;
    return index < sorted.length ? sorted[index] : null;
  }
}
