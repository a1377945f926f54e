package io.drl.vertx.cluster;

import static io.drl.vertx.cluster.Waits.get;
import static io.drl.vertx.cluster.Waits.until;
import static io.drl.vertx.cluster.Waits.untilEmpty;
import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.Actor;
import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.ActorVerticle;
import io.drl.vertx.Keeper;
import io.drl.vertx.StopCause;
import io.drl.vertx.impl.system.TrialCount;
import io.vertx.core.Future;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/**
 * What only keys, tickers and watches keep is collected on three nodes, and the rest costs nothing.
 */
class WeakHoldsAcrossNodesTest {
  @RegisterExtension static final SharedCluster cluster = new SharedCluster(60, "a", "b", "c");

  private final Set<String> running = ConcurrentHashMap.newKeySet();
  private final List<Object> log = new CopyOnWriteArrayList<>();
  private final AtomicInteger pokes = new AtomicInteger();
  private ActorSystem[] systems;
  private ActorSystem a;

  sealed interface Order {}

  record Know(ActorRef<Order> other) implements Order {}

  record Watch(ActorRef<Order> other, ActorRef<String> replyTo) implements Order {}

  record Heard(StopCause cause) implements Order {}

  record Begin(long periodMillis) implements Order {}

  record Tick() implements Order {}

  /** Is passed on so many times, and then answered. */
  record Poke(int hops, ActorRef<String> replyTo) implements Order {}

  record Quit() implements Order {}

  private final class Member extends Actor<Order> {
    private final String key;
    private final List<ActorRef<Order>> known = new ArrayList<>();

    Member(String key) {
      this.key = key;
    }

    @Override
    public Future<?> start() {
      if (key != null && !running.add(key)) {
        log.add("two actors for " + key);
      }
      return Future.succeededFuture();
    }

    @Override
    protected void receive(Order order) {
      if (order instanceof Know know) {
        known.add(know.other);
      } else if (order instanceof Watch watch) {
        known.add(watch.other);
        watch(watch.other, Heard::new);
        watch.replyTo.tell("watching");
      } else if (order instanceof Heard heard) {
        log.add(heard.cause);
      } else if (order instanceof Begin begin) {
        every(begin.periodMillis, new Tick());
      } else if (order instanceof Tick) {
        known.forEach(other -> other.tell(new Poke(0, null)));
      } else if (order instanceof Poke poke) {
        pokes.incrementAndGet();
        if (poke.hops > 0 && !known.isEmpty()) {
          known.get(0).tell(new Poke(poke.hops - 1, poke.replyTo));
        } else if (poke.replyTo != null) {
          poke.replyTo.tell("poked");
        }
      } else {
        stopSelf();
      }
    }

    @Override
    public Future<?> stop() {
      if (key != null) {
        running.remove(key);
      }
      return Future.succeededFuture();
    }
  }

  @BeforeEach
  void open() {
    systems = new ActorSystem[] {open("a"), open("b"), open("c")};
    a = systems[0];
    for (ActorSystem system : systems) {
      until(() -> assertThat(get(system.nodes())).hasSize(3));
    }
  }

  private ActorSystem open(String name) {
    return cluster
        .open(SharedCluster.options(name).setKeyLinger(0))
        .registerMessageType(Order.class)
        .registerActorType("member", (String key) -> new Member(key))
        .registerActorType("on-" + name, (String key) -> new Member(key));
  }

  private ActorRef<Order> member(String node) {
    return get(a.spawnOn(node, "member", null));
  }

  private static String nodeFor(int number) {
    return List.of("a", "b", "c").get(number % 3);
  }

  private ActorRef<Order> keyed(int number) {
    return get(a.getOrSpawn("on-" + nodeFor(number), "k" + number));
  }

  /** Joins some actors in a ring, and releases all but the first. */
  private static ActorRef<Order> ring(List<ActorRef<Order>> members) {
    for (int i = 0; i < members.size(); i++) {
      members.get(i).tell(new Know(members.get((i + 1) % members.size())));
    }
    members.subList(1, members.size()).forEach(ActorRef::release);
    return members.get(0);
  }

  private List<TrialCount> trials() {
    return Arrays.stream(systems).map(TrialCount::of).toList();
  }

  private void untilMorePokes(int count) {
    int before = pokes.get();
    until(() -> assertThat(pokes).hasValueGreaterThan(before + count));
  }

  @Test
  void keyedActorsThatReferToEachOther() {
    ActorRef<Order> first = ring(List.of(keyed(0), keyed(1), keyed(2), keyed(3), keyed(4)));
    Arrays.stream(systems).forEach(system -> get(system.collectNow()));
    assertThat(running).hasSize(5);
    assertThat(get(systems[2].whyAlive(Member.class.getName())).keeper())
        .isEqualTo(Keeper.OUTSIDE_REFERENCE);

    first.release();
    untilEmpty(systems);
  }

  @Test
  void aRingWhoseTicksMessageEachOtherNeedsNoTrialWhileItIsKept() {
    List<ActorRef<Order>> members = new ArrayList<>();
    for (int i = 0; i < 30; i++) {
      members.add(i % 2 == 0 ? keyed(i) : member(nodeFor(i)));
      members.get(i).tell(new Begin(20));
    }
    ActorRef<Order> first = ring(members);
    Arrays.stream(systems).forEach(system -> get(system.collectNow()));
    until(
        () -> {
          List<TrialCount> before = trials();
          untilMorePokes(1_500);
          assertThat(trials()).allMatch(TrialCount::atRest).isEqualTo(before);
        });

    first.release();
    untilEmpty(systems);
    assertThat(systems).allMatch(system -> system.statistics().getDeadLetters() == 0);
  }

  @Test
  void aParentThatWatchesItsChildGoesWithItAndGetsNoNotice() {
    ActorRef<Order> parent = member("a");
    ActorRef<Order> child = member("b");
    ActorRef<Order> quitter = member("c");
    child.tell(new Know(parent));
    for (ActorRef<Order> each : List.of(child, quitter)) {
      get(parent.<String>ask(replyTo -> new Watch(each, replyTo)));
    }
    parent.release();
    get(a.collectNow());
    quitter.tell(new Quit());
    until(() -> assertThat(log).containsExactly(StopCause.STOPPED));

    child.release();
    untilEmpty(systems);
    assertThat(log).hasSize(1);
  }

  @Test
  void aWatchAloneKeepsOnlyAWatcherOfAReleasedClass() {
    ActorRef<Order> service = member("b");
    ActorRef<Order> watcher = member("a");
    get(watcher.<String>ask(replyTo -> new Watch(service, replyTo)));
    ActorRef<Object> released =
        a.spawn(
            (ActorRef<Order> own) ->
                new ActorVerticle<Object>() {
                  @Override
                  public Future<?> start() {
                    watch(own, cause -> cause);
                    return own.<String>ask(replyTo -> new Poke(0, replyTo));
                  }

                  @Override
                  protected void receive(Object cause) {
                    log.add(cause);
                  }
                },
            service);
    Future<StopCause> stopped = watcher.stopped();
    List.of(watcher, released).forEach(ActorRef::release);
    assertThat(get(stopped)).isEqualTo(StopCause.COLLECTED);
    get(a.collectNow());
    assertThat(a.statistics().getLive()).isOne();

    service.release();
    untilEmpty(systems);
    assertThat(log).isEmpty();
  }

  @Test
  void requestsThatRaceWithTrialsAllGetTheOneActor() {
    Random random = new Random(1);
    for (int round = 0; round < 40 || (round < 100 && a.statistics().getSpawned() == 1); round++) {
      ActorRef<Order> first = ring(List.of(keyed(0), keyed(1), keyed(2)));
      assertThat(get(first.<String>ask(replyTo -> new Poke(3, replyTo)))).isEqualTo("poked");
      first.release();
      // A key lingers after 100 ms, and its trial begins soon after that. Later rounds give a slow
      // one more time.
      get(cluster.vertx("a").timer(95 + random.nextInt(50) + 20L * Math.max(0, round - 40)));
    }
    untilEmpty(systems);
    assertThat(log).isEmpty();
    assertThat(a.statistics().getSpawned()).isGreaterThan(1);
  }

  @Test
  void whatALostNodeKeptIsCollected() {
    ActorRef<Order> first = ring(List.of(keyed(0), keyed(1)));
    ActorRef<Order> keeper = member("c");
    first.tell(new Begin(20));
    keeper.tell(new Know(first));
    get(keeper.<String>ask(replyTo -> new Poke(1, replyTo)));
    first.release();
    get(a.collectNow());
    assertThat(running).hasSize(2);

    get(a.declareLost("c"));
    untilEmpty(a, systems[1]);
  }
}
