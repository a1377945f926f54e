package io.drl.vertx.chaos;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * The driver of {@code scripts/chaos-test --durable}. Each node and the database is disturbed by a
 * thread of its own, so disturbances overlap.
 */
final class CounterRun {

  private static final int LOSS_MILLIS =
      1000 * CounterNode.MANAGER_TIMEOUT_SECONDS + CounterNode.GRACE_MILLIS;

  private final ChaosCluster cluster;
  private final Report report = new Report();
  private final AtomicInteger underWay = new AtomicInteger();
  private final long seed;
  private long end;

  private CounterRun(Path folder, long seed) {
    this.seed = seed;
    cluster = new ChaosCluster(CounterNode.class, folder, seed);
  }

  /** Takes the same arguments as {@link ChaosRun}. */
  public static void main(String[] args) throws IOException {
    Path folder = Path.of(args[0]);
    CounterRun run = new CounterRun(folder, Long.parseLong(args[2]));
    Runnable destroyAll = () -> run.cluster.all.forEach(NodeProcess::destroy);
    Runtime.getRuntime().addShutdownHook(new Thread(destroyAll));
    try {
      run.disturbFor(60_000 * Long.parseLong(args[1]));
      run.letGo();
    } catch (IOException | InterruptedException | ExecutionException | RuntimeException e) {
      run.report.fail("The run could not go on", e);
    }
    destroyAll.run();
    CounterCheck counters = new CounterCheck(run.report);
    for (NodeProcess process : run.cluster.all) {
      Journal.read(folder, process.jvm, counters::read);
    }
    counters.finish();
    run.report.print();
    System.exit(run.report.hasFailed() ? 1 : 0);
  }

  private void disturbFor(long millis)
      throws IOException, InterruptedException, ExecutionException {
    List<Callable<Void>> threads = new ArrayList<>(List.of(this::disturbDatabase));
    for (String node : ChaosNode.NODES) {
      NodeProcess first = cluster.launch(node);
      threads.add(() -> disturbNode(first));
    }
    settle();
    end = System.currentTimeMillis() + millis;
    for (var ended : Executors.newCachedThreadPool().invokeAll(threads)) {
      ended.get();
    }
  }

  private Void disturbNode(NodeProcess first) throws IOException, InterruptedException {
    SplittableRandom random = new SplittableRandom(seed + first.node.hashCode());
    NodeProcess process = first;
    while (rest(random)) {
      int kind = random.nextInt(5);
      if (kind < 2) {
        begin("pauses beyond the grace", process.jvm);
        process.pause(LOSS_MILLIS + random.nextInt(1_000, 6_000));
      } else if (kind < 4) {
        begin("kills", process.jvm);
        process.kill();
        process = cluster.launch(process.node);
      } else {
        begin("restarts", process.jvm);
        process.close();
        process = cluster.launch(process.node);
      }
      underWay.decrementAndGet();
    }
    return null;
  }

  private Void disturbDatabase() throws IOException, InterruptedException {
    SplittableRandom random = new SplittableRandom(seed);
    while (rest(random)) {
      begin("crashes of the database", "postgres");
      if (new ProcessBuilder(System.getenv("POSTGRES_CRASH")).inheritIO().start().waitFor() != 0) {
        throw new IOException("PostgreSQL did not start again.");
      }
      underWay.decrementAndGet();
    }
    return null;
  }

  /** Lets traffic run, and says whether there is time for another disturbance. */
  private boolean rest(SplittableRandom random) throws InterruptedException {
    Thread.sleep(
        Math.max(0, Math.min(random.nextInt(5_000, 70_000), end - System.currentTimeMillis())));
    return System.currentTimeMillis() < end;
  }

  private synchronized void begin(String kind, String victim) {
    ChaosRun.say(kind + ": " + victim);
    report.count(kind, 1);
    report.count("disturbances that began during another", underWay.getAndIncrement() > 0 ? 1 : 0);
  }

  private void settle() {
    ChaosCluster.until(
        () ->
            assertThat(cluster.live())
                .extracting(process -> process.call("view"))
                .containsOnly("a b c of 3"));
  }

  private void letGo() {
    ChaosRun.say("let go");
    settle();
    cluster.live().forEach(process -> process.call("let-go"));
    CollectionCheck collection = new CollectionCheck(cluster, report);
    // First, so that no actor which a disturbance has made stale is left to fail a request.
    collection.awaitNoActors();
    cluster.live().forEach(process -> process.call("add-to-all"));
    collection.awaitNoActors();
    cluster.live().forEach(NodeProcess::close);
    if (cluster.all.stream().anyMatch(process -> process.statistics.getRefusedVerdicts() != 0)) {
      report.fail("Collection: verdicts were refused", "");
    }
  }
}
