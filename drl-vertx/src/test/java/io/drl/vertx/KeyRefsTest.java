package io.drl.vertx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.drl.vertx.Ledgers.Entry;
import io.drl.vertx.Ledgers.Keep;
import io.drl.vertx.Ledgers.Note;
import io.drl.vertx.Ledgers.Quit;
import io.drl.vertx.Ledgers.Reject;
import io.drl.vertx.Ledgers.Self;
import io.drl.vertx.Ledgers.Stall;
import io.drl.vertx.Ledgers.StayAwake;
import io.drl.vertx.Ledgers.Throw;
import io.drl.vertx.Ledgers.Where;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.ThreadingModel;
import io.vertx.core.json.JsonObject;
import io.vertx.core.streams.WriteStream;
import java.lang.ref.Reference;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** References to keys, on one instance. */
class KeyRefsTest extends OneInstance {

  private final Ledgers ledgers = new Ledgers();

  private ActorRef<Entry> install(KeyOptions options) {
    ledgers.install(system, options);
    return ref("ada");
  }

  private ActorRef<Entry> ref(String key) {
    return Ledgers.ref(system, key);
  }

  private boolean isLive(String key) {
    return await(system.isLive(Ledgers.TYPE, key));
  }

  private List<DeadLetter> deadLetters() {
    List<DeadLetter> letters = new CopyOnWriteArrayList<>();
    system.deadLetters().handler(letters::add);
    return letters;
  }

  private static List<Integer> upTo(int count) {
    return IntStream.range(0, count).boxed().toList();
  }

  private static void assertUndelivered(Throwable failure, String... words) {
    assertThat(failure)
        .isInstanceOfSatisfying(
            NoReplyException.class, none -> assertThat(none.isUndelivered()).isTrue());
    assertThat(failure).hasMessageContainingAll(words);
  }

  @Test
  void itIsAValueThatStartsNothing() {
    ActorRef<Entry> ada = install(new KeyOptions());
    ada.release();

    assertThat(ada).isEqualTo(ref("ada")).hasSameHashCodeAs(ref("ada")).isNotEqualTo(ref("bob"));
    assertThat(isLive("ada")).isFalse();
    assertThat(await(ada.stopped())).isEqualTo(StopCause.UNKNOWN);
    assertThat(ledgers.starts).hasValue(0);
    assertThat(await(ada.ask(Self::new))).isEqualTo(ada);
    assertThat(isLive("ada")).isTrue();
    assertThat(await(system.liveKeys(Ledgers.TYPE, 10))).containsExactly("ada");
    assertThat(await(system.whyAlive(ada.address())).detail()).contains("'ada'", "no message for");
    assertThat(failureOf(ada.ask(Reject::new))).hasMessage("rejected");
    assertThat(system.statistics().getKeys()).isOne();
    assertThat(system.statistics().getShards()).isEqualTo(1_024);
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void messagesThatWaitGoToTheSuccessorInOrder(ThreadingModel model) {
    ActorRef<Entry> ada = install(new KeyOptions().setSpawnOptions(on(model)));
    for (int i = 0; i < 2_000; i++) {
      ada.tell(new Note(i));
      if (i % 100 == 0) {
        ada.tell(new Quit());
      }
    }
    await(ada.ask(Where::new));

    assertThat(ledgers.notesOf("ada")).isEqualTo(upTo(2_000));
    assertThat(ledgers.starts).hasValue(21);
    assertThat(ledgers.doubled).isEmpty();
    assertThat(system.statistics().getDeadLetters()).isZero();
  }

  @ParameterizedTest
  @MethodSource("allThreadingModels")
  void referencesInAMessageBelongToTheActorThatHandlesIt(ThreadingModel model) {
    ActorRef<Entry> ada = install(new KeyOptions().setSpawnOptions(on(model)));
    ada.tell(new Stall());
    ada.tell(new Quit());
    ActorRef<String> other = system.spawn(Silent::new);
    Future<StopCause> otherStopped = other.stopped();
    ada.tell(new Keep(other));
    other.release();
    Future<String> answer = ada.ask(Where::new);
    await(system.collectNow());

    ledgers.gate.complete();
    await(answer);
    assertLiveAfterCollecting(2);
    ada.tell(new Quit());

    assertThat(await(otherStopped)).isEqualTo(StopCause.COLLECTED);
    assertThat(system.statistics().getDeadLetters()).isZero();
  }

  private static final class Silent extends Actor<String> {
    @Override
    protected void receive(String message) {}
  }

  @Test
  void aSuccessorStartsAfterItsPredecessorsStop() {
    ActorRef<Entry> ada = install(new KeyOptions());
    Promise<Void> saved = Promise.promise();
    ledgers.stopping = saved.future();
    await(ada.ask(Where::new));
    ada.tell(new Quit());
    Future<String> answer = ada.ask(Where::new);
    until(() -> system.statistics().getKeyBacklog() == 1 && !ledgers.stopsOf("ada").isEmpty());
    await(system.collectNow());
    assertThat(ledgers.starts).hasValue(1);

    saved.complete();

    await(answer);
    assertThat(ledgers.doubled).isEmpty();
  }

  @Test
  void aFailurePolicyKeepsTheMessagesThatWait() {
    for (FailurePolicy policy : List.of(FailurePolicy.STOP, FailurePolicy.RESTART)) {
      install(new KeyOptions().setSpawnOptions(new SpawnOptions().setOnFailure(policy)));
      ActorRef<Entry> key = ref(policy.name());
      List.of(new Note(0), new Throw(), new Note(1)).forEach(key::tell);
      await(key.ask(Where::new));

      assertThat(takeError()).hasMessage("thrown");
      assertThat(ledgers.notesOf(policy.name())).containsExactly(0, 1);
      assertThat(ledgers.stopsOf(policy.name())).containsExactly(StopCause.FAILED);
    }
  }

  @Test
  void anActorLingersThoughItTicksButNotWhileItIsAwake() {
    ledgers.ticking = true;
    ActorRef<Entry> ada = install(new KeyOptions().setLinger(50));
    ada.tell(new StayAwake());
    Future<StopCause> stopped = ada.stopped();
    ref("bob").tell(new Note(0));

    until(() -> !ledgers.stopsOf("bob").isEmpty() && ledgers.ticks.get() > 40);
    assertThat(stopped.isComplete()).isFalse();
    ledgers.gate.complete();

    assertThat(await(stopped)).isEqualTo(StopCause.COLLECTED);
    assertThat(ledgers.stopsOf("bob")).containsExactly(StopCause.COLLECTED);
    untilLive(0);
  }

  @Test
  void aboveMaxLiveTheLongestUnusedIdleActorStops() {
    ActorRef<Entry> awake = install(new KeyOptions().setMaxLive(3));
    awake.tell(new StayAwake());
    await(awake.ask(Where::new));
    List.of("a", "b", "a", "c").forEach(key -> await(ref(key).ask(Where::new)));

    untilLive(3);
    assertThat(await(system.liveKeys(Ledgers.TYPE, 10))).containsExactlyInAnyOrder("ada", "a", "c");

    ledgers.gate.complete();
    await(Future.all(upTo(5_000).stream().map(key -> ref("key-" + key).ask(Where::new)).toList()));
    untilLive(3);
  }

  @Test
  void anAskThatTimesOutDuringTheStartIsNeverDelivered() {
    Promise<Void> loaded = Promise.promise();
    ledgers.starting = loaded.future();
    ActorRef<Entry> ada = install(new KeyOptions());
    List<DeadLetter> letters = deadLetters();

    assertThat(failureOf(ada.ask(Keep::new, 50)))
        .isInstanceOf(TimeoutException.class)
        .hasMessageContaining("ledger/ada");
    loaded.complete();

    await(ada.ask(Where::new));
    until(() -> letters.stream().anyMatch(letter -> letter.message() instanceof Keep));
    assertThat(letters)
        .allMatch(
            letter ->
                letter.target().equals(ada.address()) && letter.reason().contains("timed out"));
  }

  @Test
  void overloadIsRefusedAndWhatWasAcceptedIsHandled() {
    reopen(new DrlOptions().setLinkBufferSize(100_000));
    Promise<Void> loaded = Promise.promise();
    ledgers.starting = loaded.future();
    ActorRef<Entry> ada = install(new KeyOptions());
    AtomicInteger accepted = new AtomicInteger();
    // Until the shards are claimed, all keys share one buffer.
    ada.tell(new Note(accepted.getAndIncrement()));
    until(() -> ledgers.starts.get() == 1);

    assertThatThrownBy(
            () -> {
              for (; accepted.get() < 10_000_000; accepted.incrementAndGet()) {
                ada.tell(new Note(accepted.get()));
              }
            })
        .isInstanceOf(IllegalStateException.class)
        .hasMessageContainingAll("ledger/ada", "linkBufferSize");
    ref("bob").tell(new Note(0));
    until(() -> ledgers.starts.get() == 2);
    ref("bob").tell(new Note(1));
    loaded.complete();
    until(() -> ledgers.notesOf("ada").size() == accepted.get());
    assertThat(ledgers.notesOf("ada")).isEqualTo(upTo(accepted.get()));
  }

  @Test
  void aFactoryOrAStartThatFailsIsTheCauseOfTheAsksFailure() {
    RuntimeException broken = new RuntimeException("broken");
    system.registerKeyedType(
        "broken",
        new KeyOptions(),
        key -> {
          throw broken;
        });
    Throwable failure = failureOf(system.<Entry>keyRef("broken", "ada").ask(Where::new));
    assertUndelivered(failure, "broken/ada");
    assertThat(failure.getCause()).isSameAs(broken);

    ledgers.starting = Future.failedFuture(broken);
    ActorRef<Entry> ada = install(new KeyOptions());
    assertThat(failureOf(ada.ask(Where::new)).getCause()).isSameAs(broken);
    assertThat(takeError()).isSameAs(broken);

    ledgers.starting = Future.succeededFuture();
    await(ada.ask(Where::new));
  }

  @Test
  void anAskThatHasBeenInAMailboxStillHearsWhyItWasNotDelivered() {
    ActorRef<Entry> ada = install(new KeyOptions());
    await(ada.ask(Where::new));
    ledgers.starting = Future.failedFuture("broken");
    List.of(new Stall(), new Quit()).forEach(ada::tell);
    Future<String> answer = ada.ask(Where::new);
    until(
        () ->
            !await(system.longestMailboxes(1)).isEmpty()
                && await(system.longestMailboxes(1)).get(0).getInteger("waiting") == 2);

    ledgers.gate.complete();

    assertUndelivered(failureOf(answer), "broken");
    assertThat(takeError()).hasMessage("broken");
  }

  @Test
  void anAskThatTimesOutDuringARestartIsNeverDeliveredAndLeavesTheBuffer() {
    ActorRef<Entry> ada =
        install(
            new KeyOptions()
                .setSpawnOptions(new SpawnOptions().setOnFailure(FailurePolicy.RESTART)));
    await(ada.ask(Where::new));
    Promise<Void> loaded = Promise.promise();
    ledgers.starting = loaded.future();
    List<DeadLetter> letters = deadLetters();
    ada.tell(new Throw());
    ada.tell(new Note(0));

    assertThat(failureOf(ada.ask(Keep::new, 50))).isInstanceOf(TimeoutException.class);
    until(() -> letters.size() == 1 && system.statistics().getKeyBacklog() == 1);
    loaded.complete();

    await(ada.ask(Where::new));
    assertThat(ledgers.notesOf("ada")).containsExactly(0);
    assertThat(takeError()).hasMessage("thrown");
  }

  record Counted(ActorRef<String> replyTo, AtomicInteger copies) {
    Counted {
      copies.incrementAndGet();
    }
  }

  @Test
  void aBacklogIsNotHandedToEverySuccessor() {
    system.registerKeyedType(
        "once",
        new KeyOptions().setSpawnOptions(on(ThreadingModel.WORKER)),
        key ->
            new Actor<Counted>() {
              @Override
              protected void receive(Counted request) {
                request.replyTo.tell("done");
                stopSelf();
              }
            });
    ActorRef<Counted> once = system.keyRef("once", "ada");
    AtomicInteger copies = new AtomicInteger();

    await(
        Future.all(
            upTo(1_000).stream()
                .map(i -> once.<String>ask(replyTo -> new Counted(replyTo, copies)))
                .toList()));

    assertThat(copies).hasValueLessThan(20_000);
  }

  @Test
  void aTellAfterVertxHasClosedIsADeadLetter() {
    ActorRef<Entry> ada = install(new KeyOptions());
    await(vertx.close());

    ada.tell(new Note(0));

    assertThat(system.statistics().getDeadLetters()).isOne();
  }

  @Test
  void anActorThatAlwaysStopsInItsStartIsGivenUp() {
    system.registerKeyedType(
        "quitter",
        new KeyOptions(),
        key ->
            new Actor<Entry>() {
              @Override
              public Future<?> start() {
                stopSelf();
                return Future.succeededFuture();
              }

              @Override
              protected void receive(Entry entry) {}
            });

    assertUndelivered(
        failureOf(system.<Entry>keyRef("quitter", "ada").ask(Where::new)), "within start()");
  }

  @Test
  void theTwoKindsOfTypeDoNotMix() {
    List<DeadLetter> letters = deadLetters();
    install(new KeyOptions());
    system.registerActorType("plain", (String key) -> ledgers.actor("", key));

    assertThat(failureOf(system.getOrSpawn(Ledgers.TYPE, "ada"))).hasMessageContaining("keyRef()");
    assertUndelivered(
        failureOf(system.<Entry>keyRef("plain", "ada").ask(Where::new)), "'plain'", "getOrSpawn()");
    assertThat(failureOf(system.liveKeys("plain", 1))).hasMessageContaining("'plain'");
    system.keyRef("misspelt", "ada").tell("hello");
    until(
        () ->
            letters.stream()
                .anyMatch(
                    letter ->
                        "hello".equals(letter.message())
                            && letter.reason().contains("'misspelt'")));
    assertThatThrownBy(
            () -> system.registerKeyedType("plain", new KeyOptions(), key -> new Silent()))
        .hasMessageContaining("getOrSpawn()");
    assertThatThrownBy(() -> system.registerActorType(Ledgers.TYPE, key -> new Silent()))
        .hasMessageContaining("keyRef()");
    assertThatThrownBy(() -> system.register("name", ref("ada")))
        .hasMessageContaining("key reference");
  }

  @Test
  void aKeyThatWouldChangeOnTheWireIsRefused() {
    install(new KeyOptions());
    String whole = "a" + Character.toString(0x1F600);
    for (String half : List.of(whole.substring(0, 2), whole.substring(2))) {
      assertThatThrownBy(() -> ref(half)).hasMessageContaining("half a surrogate pair");
      assertThatThrownBy(() -> system.getOrSpawn("plain", half))
          .hasMessageContaining("half a surrogate pair");
      assertThatThrownBy(() -> system.lookup(half)).hasMessageContaining("half a surrogate pair");
    }
    assertThatThrownBy(() -> ref("é".repeat(513))).hasMessageContainingAll("1024 bytes", "1026");
    assertThatThrownBy(() -> system.getOrSpawn("plain", "a".repeat(1_000_001)))
        .hasMessageContaining("1000000 bytes");
    List.of(whole, "", "é".repeat(512)).forEach(key -> await(ref(key).ask(Where::new)));
  }

  @Test
  void aWatchIsOnTheActorThatHasTheKeyAtTheTime() {
    ActorRef<Entry> ada = install(new KeyOptions());
    await(ada.ask(Where::new));
    Queue<StopCause> notices = new ConcurrentLinkedQueue<>();
    Promise<Void> watching = Promise.promise();
    system
        .spawn(
            () ->
                new Actor<StopCause>() {
                  @Override
                  public Future<?> start() {
                    for (int i = 0; i < 3; i++) {
                      watch(ada, cause -> cause);
                    }
                    watching.complete();
                    return Future.succeededFuture();
                  }

                  @Override
                  protected void receive(StopCause cause) {
                    notices.add(cause);
                  }
                })
        .release();
    await(watching.future());
    List<Future<StopCause>> stopped = List.of(ada.stopped(), ada.stopped());
    assertLiveAfterCollecting(2);

    ada.tell(new Quit());

    stopped.forEach(each -> assertThat(await(each)).isEqualTo(StopCause.STOPPED));
    untilLive(0);
    assertThat(notices).containsExactly(StopCause.STOPPED);
    assertThat(ledgers.starts).hasValue(1);
  }

  @Test
  void aStreamIsWrittenAcrossSuccessorsAndHearsOfWritesThatAreLost() {
    WriteStream<Entry> stream = install(new KeyOptions()).writeStream();
    for (int i = 0; i < 500; i++) {
      stream.write(new Note(i));
      if (i % 50 == 0) {
        stream.write(new Quit());
      }
    }
    await(stream.end());
    assertThat(ledgers.notesOf("ada")).isEqualTo(upTo(500));

    assertThat(failureOf(system.keyRef("misspelt", "ada").writeStream().write("lost")))
        .isInstanceOf(NoReplyException.class);
  }

  @Test
  void aFullMailboxRefusesAMessageForGood() {
    ActorRef<Entry> ada =
        install(new KeyOptions().setSpawnOptions(new SpawnOptions().setMailboxCapacity(2)));
    await(ada.ask(Where::new));
    ada.tell(new Stall());
    Throwable failure =
        failureOf(Future.all(upTo(4).stream().map(i -> ada.ask(Where::new)).toList()));

    assertUndelivered(failure, "mailboxCapacity");
    ledgers.gate.complete();
  }

  @Test
  void closingHandlesWhatWasAcceptedAndWhatAStopTells() {
    ActorRef<Entry> ada = install(new KeyOptions());
    ActorRef<String> session =
        system.spawn(
            () ->
                new Actor<String>() {
                  @Override
                  protected void receive(String message) {}

                  @Override
                  public Future<?> stop() {
                    ada.tell(new Note(100));
                    return Future.succeededFuture();
                  }
                });
    upTo(100).forEach(i -> ada.tell(new Note(i)));

    await(system.close());

    Reference.reachabilityFence(session);
    assertThat(ledgers.notesOf("ada")).isEqualTo(upTo(101));
    assertThat(ledgers.stopsOf("ada")).containsOnly(StopCause.SHUTDOWN);
    assertThat(failureOf(ada.ask(Where::new))).isInstanceOf(NoReplyException.class);

    reopen(new DrlOptions().setNodeName("second"));
    ledgers.install(system, new KeyOptions());
    assertThat(await(ada.ask(Where::new))).isEqualTo("second");
  }

  @Test
  void optionsAreReadFromJson() {
    KeyOptions options =
        new KeyOptions(
            new JsonObject(
                "{\"linger\": \"5\", \"maxLive\": 7, \"spawnOptions\": {\"mailboxCapacity\": 9}}"));

    assertThat(options)
        .isEqualTo(
            new KeyOptions()
                .setLinger(5)
                .setMaxLive(7)
                .setSpawnOptions(new SpawnOptions().setMailboxCapacity(9)));
    assertThat(new KeyOptions(options.toJson())).isEqualTo(options);
    assertThat(new KeyOptions(new KeyOptions().toJson()).getLinger()).isNull();
    assertThatThrownBy(() -> new KeyOptions(JsonObject.of("maxlive", 1)))
        .hasMessageContaining("Did you mean 'maxLive'");
    assertThatThrownBy(() -> new KeyOptions().setMaxLive(-1)).hasMessageContaining("maxLive");
  }
}
