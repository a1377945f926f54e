package io.drl.vertx.cluster;

import static io.drl.vertx.cluster.Waits.actor;
import static io.drl.vertx.cluster.Waits.failureOf;
import static io.drl.vertx.cluster.Waits.get;
import static io.drl.vertx.cluster.Waits.until;
import static io.drl.vertx.cluster.Waits.untilEmpty;
import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.ActorVerticle;
import io.drl.vertx.Keeper;
import io.drl.vertx.RemoteFailureException;
import io.drl.vertx.SpawnOptions;
import io.drl.vertx.StopCause;
import io.drl.vertx.cluster.CommandActor.Command;
import io.vertx.core.Future;
import io.vertx.core.ThreadingModel;
import io.vertx.core.shareddata.AsyncMap;
import io.vertx.core.streams.WriteStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Keys, watches, streams and failed asks between nodes. */
class PatternsAcrossNodesTest {
  @RegisterExtension static final SharedCluster cluster = new SharedCluster(60, "a", "b", "c");

  private final Map<String, Integer> store = new ConcurrentHashMap<>();
  private final Set<String> running = ConcurrentHashMap.newKeySet();
  private final List<Object> log = new CopyOnWriteArrayList<>();

  record Add(ActorRef<Integer> replyTo) {}

  record Stranger() {}

  private final class Counter extends ActorVerticle<Add> {
    private final String key;
    private int count;

    Counter(String key) {
      this.key = key;
    }

    @Override
    public Future<?> start() {
      if (!running.add(key)) {
        log.add("two actors for " + key);
      }
      count = store.getOrDefault(key, 0);
      return Future.succeededFuture();
    }

    @Override
    protected void receive(Add add) {
      if (key.isEmpty()) {
        add.replyTo().fail(new IllegalArgumentException("no key"));
      } else {
        add.replyTo().tell(++count);
      }
    }

    @Override
    public Future<?> stop() {
      return vertx
          .timer(5)
          .onSuccess(
              fired -> {
                store.put(key, count);
                running.remove(key);
              });
    }
  }

  private ActorSystem open(String name) {
    return cluster
        .open(SharedCluster.options(name).setKeyLinger(0))
        .registerMessageType(Add.class)
        .registerActorType("keyed", (String key) -> new CommandActor(List.of()));
  }

  private ActorSystem withCounters(String name) {
    return open(name).registerActorType("counter", Counter::new);
  }

  private static Future<Integer> add(ActorSystem system, String key) {
    return system
        .<Add>getOrSpawn("counter", key)
        .compose(counter -> counter.<Integer>ask(Add::new).andThen(ended -> counter.release()));
  }

  @Test
  void allNodesGetTheSameActorAndItsEntryGoesWithIt() {
    List<ActorSystem> systems = List.of(withCounters("a"), withCounters("b"), open("c"));
    until(() -> assertThat(get(systems.get(2).nodes())).hasSize(3));
    for (int round = 1; round <= 3; round++) {
      List<Future<Integer>> sums = new ArrayList<>();
      for (int key = 0; key < 20; key++) {
        for (ActorSystem system : systems) {
          sums.add(add(system, "k" + key));
        }
      }
      get(Future.all(sums));
      untilEmpty(systems.toArray(ActorSystem[]::new));
      assertThat(store.values()).hasSize(20).containsOnly(3 * round);
    }

    assertThat(log).isEmpty();
    AsyncMap<String, String> map =
        get(cluster.vertx("a").sharedData().getClusterWideMap("__drl.names"));
    until(() -> assertThat(get(map.keys())).isEmpty());
  }

  @Test
  void aKeyMovesOnlyAfterItsActorOnAClosingNodeHasSaved() {
    ActorSystem a = withCounters("a");
    ActorSystem b = withCounters("b");
    ActorRef<Add> held = get(b.getOrSpawn("counter", "k"));
    int answered = get(add(a, "k"));

    Future<Void> closed = b.close();
    for (int after = 0; after < 3; after += closed.isComplete() ? 1 : 0) {
      answered += get(add(a, "k").map(1).otherwise(0));
    }

    assertThat(get(add(a, "k"))).isEqualTo(answered + 1);
    assertThat(log).isEmpty();
    held.release();
  }

  @Test
  void aCycleThroughAnotherNodeIsCollectedAndSoAreKeysThatKeepEachOtherThere() {
    ActorSystem a = open("a");
    ActorSystem b = open("b");
    ActorRef<Command> cart = get(a.getOrSpawn("keyed", "cart"));
    ActorRef<Command> child = actor(a, "b", cart);
    cart.tell(new CommandActor.Keep(child));
    List.of(cart, child).forEach(ActorRef::release);
    untilEmpty(a, b);

    ActorRef<Command> one = get(a.getOrSpawn("keyed", "one"));
    get(b.getOrSpawn("keyed", "two")).release();
    ActorRef<Command> kept = get(b.getOrSpawn("keyed", "two"));
    ActorRef<Command> two = get(a.getOrSpawn("keyed", "two"));
    one.tell(new CommandActor.Keep(two));
    two.tell(new CommandActor.Keep(one));
    List.of(one, two, kept).forEach(ActorRef::release);
    untilEmpty(a, b);
  }

  @Test
  void failCarriesTheCauseAsText() {
    withCounters("b");
    ActorSystem a = open("a");

    assertThat(failureOf(add(a, "")))
        .isInstanceOf(RemoteFailureException.class)
        .hasMessage("java.lang.IllegalArgumentException: no key");
  }

  @Test
  void aRemoteWatchKeepsItsWatcherUntilTheTargetStopsOrItsNodeIsLost() {
    ActorSystem a = open("a");
    open("b");
    List<ActorRef<Command>> targets = List.of(actor(a, "b"), actor(a, "b"));
    ActorRef<Object> watcher =
        a.spawn(
            (List<ActorRef<Command>> own) ->
                new ActorVerticle<Object>() {
                  @Override
                  public Future<?> start() {
                    own.forEach(target -> watch(target, cause -> cause));
                    return own.get(0).ask(CommandActor.Count::new);
                  }

                  @Override
                  protected void receive(Object cause) {
                    log.add(cause);
                  }
                },
            targets);
    watcher.release();
    until(
        () ->
            assertThat(get(a.whyAlive(watcher.address())).keeper())
                .isEqualTo(Keeper.OUTSIDE_REFERENCE));
    get(a.collectNow());

    targets.get(0).tell(new CommandActor.Quit());
    until(() -> assertThat(log).containsExactly(StopCause.STOPPED));
    get(a.declareLost("b"));

    untilEmpty(a);
    assertThat(log).containsExactly(StopCause.STOPPED, StopCause.NODE_LOST);
  }

  @Test
  void aStreamFitsASmallLinkAndASmallMailboxAndReportsWhatIsUndecodable() {
    ActorSystem a =
        cluster
            .open(SharedCluster.options("a").setLinkBufferSize(128 << 10))
            .registerMessageType(Stranger.class);
    ActorSystem b = open("b");
    for (int capacity : List.of(0, 2)) {
      AtomicInteger handled = new AtomicInteger();
      SpawnOptions options =
          new SpawnOptions().setThreadingModel(ThreadingModel.WORKER).setMailboxCapacity(capacity);
      get(
          b.register(
              "sink" + capacity,
              b.spawn(
                  options,
                  () ->
                      new ActorVerticle<Object>() {
                        @Override
                        protected void receive(Object message) {
                          handled.incrementAndGet();
                        }
                      })));
      WriteStream<Object> stream = get(a.lookup("sink" + capacity)).writeStream();
      Semaphore drained = new Semaphore(0);
      stream.drainHandler(room -> drained.release());

      List<Future<Void>> writes = new ArrayList<>();
      while (writes.size() < 500) {
        if (stream.writeQueueFull()) {
          drained.acquireUninterruptibly();
        } else {
          writes.add(stream.write(new byte[8 << 10]));
        }
      }

      get(Future.all(writes));
      assertThat(handled).hasValue(500);
      assertThat(failureOf(stream.write(new Stranger()))).hasMessageContaining("could not decode");
    }
  }
}
