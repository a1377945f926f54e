package io.drl.vertx.impl.pacer;

import com.sun.management.HotSpotDiagnosticMXBean;
import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.ActorVerticle;
import io.drl.vertx.DrlOptions;
import io.drl.vertx.StopCause;
import io.vertx.core.Future;
import io.vertx.core.ThreadingModel;
import io.vertx.core.Vertx;
import java.io.File;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.logging.StreamHandler;
import java.util.stream.Stream;

/** The programs that {@link PacerTest} runs, each in a JVM with flags of its own. */
public final class PacedProgram {
  private static final DrlOptions EAGER =
      new DrlOptions().setMaxJvmCollectionInterval(100).setJvmCollectionBudget(50);
  private static final Queue<String> WARNINGS = new ConcurrentLinkedQueue<>();
  private static final Logger LOG = Logger.getLogger("io.drl.vertx");

  private PacedProgram() {}

  private static final class Job extends ActorVerticle<String> {
    @Override
    protected void receive(String message) {}
  }

  /**
   * Runs the program of that name, and prints what was logged and which of our threads are left.
   */
  public static void main(String[] args) throws Exception {
    LOG.addHandler(
        new StreamHandler() {
          @Override
          public synchronized void publish(LogRecord entry) {
            WARNINGS.add(entry.getMessage());
          }
        });
    switch (args[0]) {
      case "forget" -> forget();
      case "forget-old" -> forgetOld();
      case "forget-beside-garbage" -> forgetBesideGarbage();
      case "bursts" -> bursts();
      case "flood" -> Flood.run(false, 100_000, () -> {});
      case "flood-unqueued" -> Flood.run(false, 100_000, PacedProgram::endTheCleanersThread);
      case "flood-large" -> Flood.run(false, 400_000, () -> {});
      case "flood-outside" -> Flood.run(true, 400_000, () -> {});
      case "burst-of-states" -> BurstOfStates.run();
      case "late-states" -> LateStates.run(false, ThreadingModel.EVENT_LOOP);
      case "old-states" -> LateStates.run(true, ThreadingModel.EVENT_LOOP);
      case "old-states-on-workers" -> LateStates.run(true, ThreadingModel.WORKER);
      case "beside-pauses" -> besidePauses();
      case "end-of-cycle" -> endOfCycle();
      case "flags" -> withFlagsChecked(PacedProgram::forget);
      case "two-systems" ->
          withFlagsChecked(() -> together(PacedProgram::forget, PacedProgram::forget));
      case "two-loaders" ->
          withFlagsChecked(
              () -> together(PacedProgram::forget, PacedProgram::forgetInAnotherLoader));
      case "close-early" -> withFlagsChecked(PacedProgram::closeDuringARequest);
      case "stuck" -> stuck(0);
      case "stuck-large" -> stuck(300);
      case "off" -> off();
      default -> throw new IllegalArgumentException(args[0]);
    }
    until(() -> ourThreads().isEmpty());
    WARNINGS.forEach(warning -> System.out.println("logged: " + warning));
    System.out.println("done");
  }

  /** Forgets an actor, twice, and waits for the pacer to have it collected. */
  public static void forget() {
    Vertx vertx = Vertx.vertx();
    ActorSystem system = ActorSystem.create(vertx, EAGER);
    for (int round = 0; round < 2; round++) {
      system.spawn(Job::new).stopped().await();
    }
    until(
        () ->
            system.statistics().getJvmCollections() > 0
                && system.statistics().getJvmCollectionTime() > 0);
    vertx.close().await();
  }

  /** Young collections run all the while, and cannot find the reference. */
  private static void forgetOld() {
    Vertx vertx = Vertx.vertx();
    AtomicReference<Object> held = new AtomicReference<>();
    Future<StopCause> stopped = spawnInto(ActorSystem.create(vertx, EAGER), held);
    System.gc();
    while (!stopped.isComplete()) {
      held.set(new byte[100_000]);
      LockSupport.parkNanos(1_000_000);
    }
    vertx.close().await();
  }

  /** The first cycle finds a half-empty cache, which takes G1 several mixed pauses to compact. */
  private static void forgetBesideGarbage() {
    Vertx vertx = Vertx.vertx();
    ActorSystem system = ActorSystem.of(vertx);
    byte[][] cache = new byte[100_000][1_000];
    List<AtomicReference<Object>> held = List.of(new AtomicReference<>(), new AtomicReference<>());
    List<Future<StopCause>> stopped = held.stream().map(each -> spawnInto(system, each)).toList();
    System.gc();
    for (int i = 0; i < cache.length; i++) {
      cache[i] = i % 3 == 0 ? cache[i] : null;
    }
    for (int i = 0; i < 2; i++) {
      held.get(i).set(null);
      stopped.get(i).await();
    }
    System.out.println("at most three requests: " + (system.statistics().getJvmCollections() <= 3));
    vertx.close().await();
    Reference.reachabilityFence(cache);
  }

  /** One burst that is large enough for an early collection, and then three that are not. */
  private static void bursts() {
    Vertx vertx = Vertx.vertx();
    ActorSystem system = ActorSystem.create(vertx, new DrlOptions().setJvmCollectionBudget(50));
    for (int size : List.of(35_000, 2_500, 2_500, 2_500)) {
      System.out.println("burst of " + size);
      for (int i = 0; i < size; i++) {
        system.spawn(Job::new);
      }
      until(() -> system.statistics().getLive() == 0);
    }
    vertx.close().await();
  }

  /** Each young collection copies a long list, while a cycle has little to mark. */
  private static void besidePauses() {
    Vertx vertx = Vertx.vertx();
    ActorSystem system = ActorSystem.create(vertx, EAGER);
    ActorRef<String> kept = system.spawn(Job::new);
    Object[] list = null;
    for (int i = 0; system.statistics().getJvmCollections() < 3; i++) {
      list = i % 4 == 0 ? null : list;
      for (int link = 0; link < 20_000; link++) {
        list = new Object[] {list};
      }
      LockSupport.parkNanos(1_000_000); // G1 begins a periodic cycle only after a gap
    }
    long paused =
        ManagementFactory.getGarbageCollectorMXBeans().stream()
            .mapToLong(each -> each.getCollectionTime())
            .sum();
    long charged = system.statistics().getJvmCollectionTime();
    System.out.println(
        "charged for fewer: " + (charged < paused) + ", " + charged + " of " + paused);
    kept.release();
    vertx.close().await();
  }

  /** Young collections come and go, and then a cycle that leaves something to compact. */
  private static void endOfCycle() {
    JvmProbe jvm = JvmProbe.best();
    BooleanSupplier over = jvm.endOfCycle();
    byte[][] cache = new byte[60_000][1_000];
    System.out.println("over after young ones: " + (jvm.pausesOfG1() == 0 || over.getAsBoolean()));
    for (int i = 0; i < cache.length; i++) {
      cache[i] = i % 3 == 0 ? cache[i] : null;
    }
    System.gc();
    while (!over.getAsBoolean()) {
      cache[1] = new byte[100_000];
    }
    Reference.reachabilityFence(cache);
  }

  /** The worst that it can lag. Only the loops' own search for finds is left. */
  private static void endTheCleanersThread() {
    Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().equals("drl-references"))
        .findAny()
        .orElseThrow()
        .interrupt();
  }

  private static Future<StopCause> spawnInto(ActorSystem system, AtomicReference<Object> held) {
    ActorRef<String> job = system.spawn(Job::new);
    held.set(job);
    return job.stopped();
  }

  private static void closeDuringARequest() {
    Vertx vertx = Vertx.vertx();
    ActorRef<String> kept = ActorSystem.create(vertx, EAGER).spawn(Job::new);
    until(() -> !Flags.read().contains("G1PeriodicGCInterval=0"));
    vertx.close().await();
    kept.release();
  }

  /** Keeps a reference until the pacer has given its advice, and then failed some more times. */
  private static void stuck(int liveMegabytes) {
    List<byte[]> live =
        Stream.generate(() -> new byte[1 << 16]).limit(16L * liveMegabytes).toList();
    Vertx vertx = Vertx.vertx();
    ActorSystem system = ActorSystem.create(vertx, EAGER);
    ActorRef<String> kept = system.spawn(Job::new);
    until(() -> !WARNINGS.isEmpty());
    vertx.timer(3 * Backoff.DEBOUNCE).await();
    System.out.println("collections: " + system.statistics().getJvmCollections());
    kept.release();
    vertx.close().await();
    Reference.reachabilityFence(live);
  }

  private static void off() {
    Vertx vertx = Vertx.vertx();
    ActorSystem system = ActorSystem.create(vertx, new DrlOptions(EAGER).setJvmCollectionBudget(0));
    ActorRef<String> job = system.spawn(Job::new);
    System.out.println("pacer: " + ourThreads().contains("drl-pacer"));
    job.release();
    vertx.close().await();
  }

  private static void forgetInAnotherLoader() {
    List<URL> urls = new ArrayList<>();
    try {
      for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
        urls.add(Path.of(entry).toUri().toURL());
      }
      ClassLoader loader =
          new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
      Thread.currentThread().setContextClassLoader(loader);
      loader.loadClass(PacedProgram.class.getName()).getMethod("forget").invoke(null);
    } catch (ReflectiveOperationException | IOException e) {
      throw new IllegalStateException(e);
    }
  }

  private static void together(Runnable one, Runnable other) {
    CompletableFuture<Void> second =
        CompletableFuture.runAsync(other, task -> new Thread(task).start());
    one.run();
    second.join();
  }

  private static void withFlagsChecked(Runnable program) {
    List<String> before = Flags.read();
    program.run();
    System.out.println("flags unchanged: " + before.equals(Flags.read()));
  }

  private static List<String> ourThreads() {
    return Thread.getAllStackTraces().keySet().stream()
        .map(Thread::getName)
        .filter(name -> name.startsWith("drl-"))
        .toList();
  }

  /** The test ends a program that waits for too long. */
  private static void until(BooleanSupplier condition) {
    while (!condition.getAsBoolean()) {
      LockSupport.parkNanos(1_000_000);
    }
  }

  /** Apart, so that the other programs load without {@code jdk.management}. */
  private static final class Flags {
    static List<String> read() {
      return ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class)
          .getDiagnosticOptions()
          .stream()
          .map(flag -> flag.getName() + "=" + flag.getValue())
          .toList();
    }
  }
}
