package io.drl.vertx.cluster;

import static io.drl.vertx.cluster.Waits.failureOf;
import static io.drl.vertx.cluster.Waits.get;
import static io.drl.vertx.cluster.Waits.until;
import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.Actor;
import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.ActorVerticle;
import io.drl.vertx.DeadLetter;
import io.drl.vertx.DrlStatistics;
import io.drl.vertx.KeyOptions;
import io.drl.vertx.Ledgers;
import io.drl.vertx.Ledgers.Entry;
import io.drl.vertx.Ledgers.Keep;
import io.drl.vertx.Ledgers.Note;
import io.drl.vertx.Ledgers.Quit;
import io.drl.vertx.Ledgers.Reject;
import io.drl.vertx.Ledgers.Relay;
import io.drl.vertx.Ledgers.Self;
import io.drl.vertx.Ledgers.StayAwake;
import io.drl.vertx.Ledgers.Where;
import io.drl.vertx.NoReplyException;
import io.drl.vertx.RemoteFailureException;
import io.drl.vertx.StopCause;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.streams.WriteStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** References to keys, while nodes join, close and are put out. */
class KeyRefsAcrossNodesTest {

  @RegisterExtension static final SharedCluster cluster = new SharedCluster(60, "a", "b", "c");

  private static final List<String> KEYS =
      IntStream.range(0, 3_000).mapToObj(i -> "key-" + i).toList();

  private final Ledgers ledgers = new Ledgers();

  private ActorSystem host(String name) {
    return ledgers.install(cluster.open(name), new KeyOptions());
  }

  private static ActorSystem client(String name) {
    return cluster.open(name).registerMessageType(Entry.class);
  }

  private static void untilSpread(ActorSystem... hosts) {
    for (ActorSystem host : hosts) {
      until(
          () ->
              assertThat(host.statistics().getShards())
                  .isCloseTo(1_024 / hosts.length, Offset.offset(1L)));
    }
  }

  private static Map<String, String> whereAre(ActorSystem from, List<String> keys) {
    Map<String, Future<String>> answers = new LinkedHashMap<>();
    keys.forEach(key -> answers.put(key, Ledgers.ref(from, key).ask(Where::new)));
    return answers.entrySet().stream()
        .collect(Collectors.toMap(Map.Entry::getKey, answer -> get(answer.getValue())));
  }

  private static String keyOn(String node, ActorSystem from) {
    Map<String, String> places = whereAre(from, KEYS.subList(0, 50));
    return places.keySet().stream()
        .filter(key -> places.get(key).equals(node))
        .findFirst()
        .orElseThrow();
  }

  @Test
  void keysAreSpreadWhereverRequestsEnterAndANewcomerGetsItsShare() {
    ActorSystem a = host("a");
    ActorSystem b = host("b");
    untilSpread(a, b);
    Map<String, String> before = whereAre(a, KEYS);
    List<String> awake = KEYS.subList(0, 300);
    awake.forEach(key -> Ledgers.ref(a, key).tell(new StayAwake()));
    whereAre(a, awake);

    ActorSystem c = host("c");
    untilSpread(a, b, c);

    until(
        () ->
            assertThat(Collections.frequency(whereAre(a, KEYS).values(), "c"))
                .isBetween(800, 1_200));
    assertThat(before).containsAllEntriesOf(whereAre(c, awake));
    assertThat(get(c.liveKeys(Ledgers.TYPE, 10_000))).isSubsetOf(KEYS).containsAll(awake);
    assertThat(get(c.liveKeys(Ledgers.TYPE, 7))).hasSize(7);
    assertThat(a.statistics().getShardMoves()).isPositive();

    ledgers.gate.complete();
    until(() -> assertThat(whereAre(a, awake)).containsValue("c"));
    assertThat(ledgers.doubled).isEmpty();
  }

  @Test
  void nothingFailsOrIsReorderedWhileNodesCloseAndJoinUnderLoad() {
    ActorSystem a = client("a");
    ActorSystem[] hosts = {host("b"), host("c")};
    List<String> keys = KEYS.subList(0, 200);
    AtomicBoolean done = new AtomicBoolean();
    AtomicInteger rounds = new AtomicInteger();
    CompletableFuture<Void> load =
        CompletableFuture.runAsync(
            () -> {
              for (; !done.get(); rounds.incrementAndGet()) {
                for (int i = 0; i < 5; i++) {
                  Note note = new Note(5 * rounds.get() + i);
                  keys.forEach(key -> Ledgers.ref(a, key).tell(note));
                }
                Ledgers.ref(a, keys.get(rounds.get() % keys.size())).tell(new Quit());
                whereAre(a, keys);
              }
            });

    for (int restart = 0; restart < 6; restart++) {
      untilSpread(hosts);
      int seen = rounds.get();
      until(() -> assertThat(rounds.get() > seen + 2 || load.isDone()).isTrue());
      ActorSystem old = hosts[restart % 2];
      get(old.close());
      assertThat(old.statistics().getDeadLetters()).isZero();
      hosts[restart % 2] = host(old.nodeName());
    }
    done.set(true);
    load.join();

    List<Integer> all = IntStream.range(0, 5 * rounds.get()).boxed().toList();
    keys.forEach(key -> assertThat(ledgers.notesOf(key)).as(key).isEqualTo(all));
    assertThat(ledgers.doubled).isEmpty();
    assertThat(a.statistics().getDeadLetters()).isZero();
  }

  /** With callbacks, two actors of the closing node can each wait for the other. */
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void actorsOfAClosingNodeFinishTheRequestsThatTheyHaveBegun(boolean finishFirst) {
    ActorSystem a = host("a");
    ActorSystem b = host("b");
    untilSpread(a, b);
    AtomicBoolean done = new AtomicBoolean();
    AtomicInteger answers = new AtomicInteger();
    List<Future<?>> lanes = new ArrayList<>();
    for (int key = 0; key < 40; key++) {
      ActorRef<Entry> other = Ledgers.ref(a, KEYS.get(finishFirst ? key + 40 : key ^ 1));
      ActorRef<Entry> own = Ledgers.ref(a, KEYS.get(key));
      Promise<Void> lane = Promise.promise();
      repeat(
          () ->
              own.<String>ask(replyTo -> new Relay(other, finishFirst, replyTo))
                  .onSuccess(answer -> answers.incrementAndGet()),
          done,
          lane);
      lanes.add(lane.future());
    }
    until(() -> assertThat(answers).hasValueGreaterThan(200));

    get(b.close());
    done.set(true);

    get(Future.all(lanes));
    assertThat(ledgers.doubled).isEmpty();
  }

  private static void repeat(Supplier<Future<?>> request, AtomicBoolean done, Promise<Void> ended) {
    if (done.get()) {
      ended.complete();
    } else {
      request.get().onComplete(answer -> repeat(request, done, ended), ended::fail);
    }
  }

  @Test
  void aClosingNodePassesOnWhatWaitsWithItsReferences() {
    ActorSystem a = host("a");
    ActorSystem b = host("b");
    untilSpread(a, b);
    String key = keyOn("b", a);
    Promise<Void> saved = Promise.promise();
    ledgers.stopping = saved.future();
    Future<Void> closed = b.close();
    until(() -> assertThat(ledgers.stopsOf(key)).containsExactly(StopCause.SHUTDOWN));
    Promise<String> heard = Promise.promise();
    ActorRef<String> other =
        a.spawn(
            () ->
                new Actor<String>() {
                  @Override
                  protected void receive(String from) {
                    heard.complete(from);
                  }
                });
    Future<StopCause> otherStopped = other.stopped();

    Ledgers.ref(a, key).tell(new Keep(other));
    Future<String> fromClosing = Ledgers.ref(b, key).ask(Where::new);
    Future<String> answer = Ledgers.ref(a, key).ask(Where::new);
    other.release();
    until(() -> assertThat(b.statistics().getKeyBacklog()).isEqualTo(3));
    get(a.collectNow());
    saved.complete();

    get(Future.join(closed, fromClosing.otherwiseEmpty()));
    assertThat(get(answer)).isEqualTo("a");
    assertThat(get(heard.future())).isEqualTo(key);
    get(a.collectNow());
    assertThat(otherStopped.isComplete()).isFalse();
    Ledgers.ref(a, key).tell(new Quit());
    assertThat(get(otherStopped)).isEqualTo(StopCause.COLLECTED);
  }

  @Test
  void aNodeThatDoesNotHostTheTypeUsesEveryFeature() {
    ActorSystem a = client("a");
    host("b");
    ActorRef<Entry> ada = Ledgers.ref(a, "ada");

    assertThat(get(a.isLive(Ledgers.TYPE, "ada"))).isFalse();
    assertThat(get(ada.ask(Self::new))).isEqualTo(ada);
    assertThat(get(a.isLive(Ledgers.TYPE, "ada"))).isTrue();
    assertThat(get(a.whyAlive(ada.address())).detail()).contains("'ada'");
    assertThat(failureOf(ada.ask(Reject::new)))
        .isInstanceOf(RemoteFailureException.class)
        .hasMessageContaining("rejected");
    assertThat(failureOf(a.getOrSpawn(Ledgers.TYPE, "ada"))).hasMessageContaining("keyRef()");
    WriteStream<Entry> stream = ada.writeStream();
    IntStream.range(0, 100).forEach(i -> stream.write(new Note(i)));
    get(stream.end());
    assertThat(ledgers.notesOf("ada")).hasSize(100).isSorted();
    Future<StopCause> stopped = ada.stopped();
    ada.tell(new Quit());
    assertThat(get(stopped)).isEqualTo(StopCause.STOPPED);
    assertThat(get(a.liveKeys(Ledgers.TYPE, 10))).isEmpty();
  }

  @Test
  void aMessageWaitsForAHostThatIsJustOpening() {
    ActorSystem a = client("a");
    assertThat(failureOf(a.isLive(Ledgers.TYPE, "ada")))
        .hasMessageContaining("No node has the keyed type");

    Future<String> answer = Ledgers.ref(a, "ada").ask(Where::new);
    host("b");

    assertThat(get(answer)).isEqualTo("b");
  }

  @Test
  void failuresNameTheirCauseOnTheAskersNode() {
    ActorSystem a = client("a");
    ActorSystem b = client("b");
    Function<String, ActorVerticle<Entry>> broken =
        key -> {
          throw new ArithmeticException("broken");
        };
    b.registerKeyedType("keyed", new KeyOptions(), broken).registerActorType("plain", broken);

    Throwable failure = failureOf(a.<Entry>keyRef("keyed", "ada").ask(Where::new));
    assertThat(((NoReplyException) failure).isUndelivered()).isTrue();
    for (Throwable each : List.of(failure, failureOf(a.getOrSpawn("plain", "ada")))) {
      assertThat(each.getCause())
          .isInstanceOfSatisfying(
              RemoteFailureException.class,
              cause -> assertThat(cause.className()).endsWith("ArithmeticException"));
    }
    assertThat(failureOf(a.<Entry>keyRef("plain", "ada").ask(Where::new)))
        .hasMessageContainingAll("'plain'", "getOrSpawn()");
  }

  @Test
  void anAskThatTimesOutDuringARemoteStartIsNeverDelivered() {
    ActorSystem a = client("a");
    ActorSystem b = host("b");
    get(a.isLive(Ledgers.TYPE, "ada"));
    List<DeadLetter> letters = Waits.record(b.deadLetters());
    Promise<Void> loaded = Promise.promise();
    ledgers.starting = loaded.future();

    assertThat(failureOf(Ledgers.ref(a, "ada").ask(Keep::new, 1_000)))
        .isInstanceOf(TimeoutException.class);
    loaded.complete();

    until(
        () ->
            assertThat(letters)
                .singleElement()
                .matches(letter -> letter.message() instanceof Keep));
  }

  @Test
  void aNodeThatIsPutOutStopsItsKeysAsLostAndStartsNone() {
    ActorSystem a = host("a");
    ActorSystem b = host("b");
    ActorSystem c = host("c");
    untilSpread(a, b, c);
    String key = keyOn("c", a);
    Future<StopCause> stopped = Ledgers.ref(a, key).stopped();
    get(Ledgers.ref(a, key).ask(Where::new));

    get(a.declareLost("c"));

    assertThat(get(stopped)).isEqualTo(StopCause.NODE_LOST);
    assertThat(get(Ledgers.ref(a, key).ask(Where::new))).isIn("a", "b");
    until(() -> assertThat(ledgers.stopsOf(key)).containsExactly(StopCause.NODE_LOST));
    assertThat(failureOf(Ledgers.ref(c, key).ask(Where::new))).hasMessageContaining("put out");
    until(() -> assertThat(c.statistics().getKeys()).isZero());
    untilSpread(a, b);
  }

  @Test
  void onlyHeartbeatsFlowAtRest() {
    ActorSystem a = host("a");
    ActorSystem b = host("b");
    untilSpread(a, b);
    whereAre(a, KEYS);

    until(
        () -> {
          DrlStatistics before = a.statistics();
          until(
              () ->
                  assertThat(a.statistics().getHeartbeatsSent())
                      .isGreaterThan(before.getHeartbeatsSent() + 3));
          DrlStatistics after = a.statistics();
          assertThat(after.getFramesSent() - after.getHeartbeatsSent())
              .isEqualTo(before.getFramesSent() - before.getHeartbeatsSent());
        });
  }
}
