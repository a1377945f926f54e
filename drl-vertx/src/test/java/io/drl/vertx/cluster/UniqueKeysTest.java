package io.drl.vertx.cluster;

import static io.drl.vertx.cluster.Waits.failureOf;
import static io.drl.vertx.cluster.Waits.get;
import static io.drl.vertx.cluster.Waits.until;
import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.DrlOptions;
import io.drl.vertx.KeyOptions;
import io.drl.vertx.Ledgers;
import io.drl.vertx.Ledgers.Entry;
import io.drl.vertx.Ledgers.Where;
import io.drl.vertx.StopCause;
import io.netty.util.concurrent.EventExecutor;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.eventbus.EventBusOptions;
import io.vertx.core.internal.VertxInternal;
import io.vertx.core.shareddata.AsyncMap;
import io.vertx.core.spi.cluster.ClusterManager;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** One actor for a key and one holder for a name, whatever the cluster manager and its map do. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class UniqueKeysTest {

  private static final String PLAIN = "plain";
  private static final int WORKERS = VertxOptions.DEFAULT_WORKER_POOL_SIZE;

  private final Loopback loopback = Loopback.create(60);
  private final List<Vertx> instances = new ArrayList<>();
  private final List<ActorSystem> systems = new ArrayList<>();
  private Ledgers ledgers;

  /** The cluster manager of one node. */
  ClusterManager manager(int node) throws Exception {
    return loopback.manager(node == 0 ? loopback.seedPort() : Loopback.freePort());
  }

  @BeforeAll
  void startInstances() throws Exception {
    for (int node = 0; node < 3; node++) {
      instances.add(get(Loopback.start(Vertx.builder(), manager(node), new EventBusOptions())));
    }
  }

  @AfterAll
  void stopInstances() {
    instances.forEach(vertx -> get(vertx.close()));
  }

  @BeforeEach
  void forget() {
    ledgers = new Ledgers();
    systems.clear();
  }

  @AfterEach
  void closeSystems() {
    get(Future.join(systems.stream().map(ActorSystem::close).toList()));
  }

  private ActorSystem open(int node) {
    return open(node, SharedCluster.options("node" + node));
  }

  private ActorSystem open(int node, DrlOptions options) {
    ActorSystem system = ActorSystem.create(instances.get(node), options);
    systems.add(system);
    return ledgers
        .install(system, new KeyOptions())
        .registerActorType(PLAIN, (String key) -> ledgers.actor(options.getNodeName(), key));
  }

  private AsyncMap<String, String> map() {
    return get(instances.get(0).sharedData().getClusterWideMap("__drl.names"));
  }

  private static Future<String> viaGetOrSpawn(ActorSystem from, String key) {
    return from.<Entry>getOrSpawn(PLAIN, key).compose(actor -> actor.ask(Where::new));
  }

  private static Future<String> viaName(ActorSystem from, String name) {
    return from.<Entry>lookup(name).compose(actor -> actor.ask(Where::new));
  }

  private Future<Void> register(ActorSystem system, String name) {
    return system.register(
        name, system.spawn(() -> ledgers.actor(system.nodeName(), UUID.randomUUID().toString())));
  }

  /** Blocks every event loop of a node until the result is run. Its cluster manager goes on. */
  private Runnable stall(int node) throws InterruptedException {
    CountDownLatch stalled = new CountDownLatch(2);
    CompletableFuture<Void> resumed = new CompletableFuture<>();
    for (EventExecutor loop : ((VertxInternal) instances.get(node)).nettyEventLoopGroup()) {
      loop.execute(
          () -> {
            stalled.countDown();
            resumed.orTimeout(60, TimeUnit.SECONDS).join();
          });
    }
    stalled.await();
    return () -> resumed.complete(null);
  }

  @Test
  void nodesThatRaceGetOneActorForEachKeyWhileTheMapForgets() {
    List<ActorSystem> all = List.of(open(0), open(1), open(2));
    for (int i = 0; i < 100; i++) {
      String key = "key-" + i;
      List<Future<String>> spawned =
          all.stream().map(system -> viaGetOrSpawn(system, key)).toList();
      List<Future<String>> keyed =
          all.stream().map(system -> Ledgers.ref(system, "keyed-" + key).ask(Where::new)).toList();
      List<Future<Void>> named = all.stream().map(system -> register(system, key)).toList();
      get(map().clear());

      assertThat(spawned.stream().map(Waits::get).distinct()).hasSize(1);
      keyed.forEach(Waits::get);
      get(Future.join(named).otherwiseEmpty());
      assertThat(named).filteredOn(Future::succeeded).hasSize(1);
    }
    assertThat(ledgers.doubled).isEmpty();
  }

  @Test
  void holdersAnswerForWhatTheMapHasForgotten() {
    ActorSystem holder = open(0);
    ActorSystem other = open(1);
    get(viaGetOrSpawn(holder, "ada"));
    get(register(holder, "lobby"));

    get(map().clear());
    assertThat(get(viaGetOrSpawn(other, "ada"))).isEqualTo("node0");
    get(map().clear());
    assertThat(failureOf(register(other, "lobby"))).hasMessageContaining("is taken");
    get(map().clear());
    assertThat(get(viaName(other, "lobby"))).isEqualTo("node0");
  }

  @Test
  void aNewcomerWaitsForAHolderThatItHasNeverHeard() throws Exception {
    ActorSystem holder = open(0);
    get(viaGetOrSpawn(holder, "ada"));
    get(Ledgers.ref(holder, "bob").ask(Where::new));
    get(map().clear());
    Runnable resume = stall(0);
    ActorSystem newcomer = open(1, SharedCluster.options("node1").setAskTimeout(1_500));
    try {
      Future<String> spawned = viaGetOrSpawn(newcomer, "ada");
      Future<String> keyed = Ledgers.ref(newcomer, "bob").ask(Where::new);
      List.of(spawned, keyed).forEach(Waits::failureOf);
    } finally {
      resume.run();
    }

    assertThat(ledgers.starts).hasValue(2);
    until(
        () -> assertThat(get(viaGetOrSpawn(newcomer, "ada").otherwiseEmpty())).isEqualTo("node0"));
  }

  @Test
  void whileAMemberIsSilentLiveKeysAnswerAndOnlyItsOwnNamesStayTaken() throws Exception {
    ActorSystem holder = open(0);
    ActorSystem caller = open(1);
    ActorSystem third = open(2);
    until(() -> assertThat(third.statistics().getShards()).isBetween(341L, 342L));
    get(viaGetOrSpawn(holder, "ada"));
    get(register(holder, "lobby"));
    get(register(third, "kept"));
    get(register(third, "freed"));
    get(third.unregister("freed"));
    List.of(holder, caller).forEach(system -> get(viaName(system, "kept")));
    String key =
        IntStream.range(0, 100)
            .mapToObj(i -> "key-" + i)
            .filter(each -> get(Ledgers.ref(caller, each).ask(Where::new)).equals("node0"))
            .findFirst()
            .orElseThrow();

    Runnable resume = stall(2);
    try {
      assertThat(get(viaGetOrSpawn(caller, "ada"))).isEqualTo("node0");
      assertThat(get(viaName(caller, "lobby"))).isEqualTo("node0");
      assertThat(get(Ledgers.ref(caller, key).ask(Where::new))).isEqualTo("node0");
      get(register(caller, "new"));
      get(register(caller, "freed"));
      get(map().clear());
      assertThat(failureOf(register(caller, "kept"))).hasMessageContaining("is taken");
    } finally {
      resume.run();
    }
  }

  @Test
  void aRegisterThatTimesOutOnTheWayToItsActorsNodeTakesNoName() throws Exception {
    ActorSystem caller = open(0, SharedCluster.options("node0").setAskTimeout(2_000));
    open(1);
    ActorRef<Entry> actor = get(caller.spawnOn("node1", PLAIN, "ada"));

    Runnable resume = stall(1);
    try {
      assertThat(failureOf(caller.register("late", actor))).isInstanceOf(TimeoutException.class);
    } finally {
      resume.run();
    }

    Future<StopCause> stopped = actor.stopped();
    actor.release();
    assertThat(get(stopped)).isEqualTo(StopCause.COLLECTED);
  }

  @Test
  void noCallNeedsTheApplicationsWorkers() throws Exception {
    CountDownLatch busy = new CountDownLatch(2 * WORKERS);
    CountDownLatch free = new CountDownLatch(1);
    for (int i = 0; i < 2 * WORKERS; i++) {
      instances
          .get(i % 2)
          .executeBlocking(
              () -> {
                busy.countDown();
                return free.await(2, TimeUnit.MINUTES);
              },
              false);
    }
    busy.await();
    try {
      ActorSystem holder = open(0);
      ActorSystem other = open(1);

      get(viaGetOrSpawn(holder, "ada"));
      get(register(holder, "lobby"));
      assertThat(get(viaGetOrSpawn(other, "ada"))).isEqualTo("node0");
      assertThat(get(viaName(other, "lobby"))).isEqualTo("node0");
      get(Ledgers.ref(other, "bob").ask(Where::new));
    } finally {
      free.countDown();
    }
  }

  @Test
  void aNodeThatIsPutOutGivesItsKeysUpAndTakesNone() {
    ActorSystem first = open(0);
    open(1);
    ActorSystem outcast = open(2);
    until(() -> assertThat(get(first.nodes())).hasSize(3));
    get(viaGetOrSpawn(outcast, "ada"));
    get(register(first, "lobby"));

    get(first.declareLost("node2"));

    until(() -> assertThat(ledgers.stopsOf("ada")).containsExactly(StopCause.NODE_LOST));
    assertThat(failureOf(viaGetOrSpawn(outcast, "bob"))).hasMessageContaining("put out");
    assertThat(failureOf(register(outcast, "lobby"))).hasMessageContaining("is taken");
    assertThat(get(viaGetOrSpawn(first, "ada"))).isEqualTo("node0");
  }
}
