package io.drl.vertx.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.NodeLoss;
import io.drl.vertx.StopCause;
import io.drl.vertx.rxjava3.ActorRef;
import io.drl.vertx.rxjava3.ActorSystem;
import io.drl.vertx.rxjava3.RxActorVerticle;
import io.drl.vertx.rxjava3.RxAsyncActorVerticle;
import io.reactivex.rxjava3.core.Completable;
import io.reactivex.rxjava3.core.Flowable;
import io.reactivex.rxjava3.core.Single;
import io.reactivex.rxjava3.subjects.CompletableSubject;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.eventbus.MessageCodec;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Uses two Hazelcast nodes through the Rx API alone. */
@Timeout(120)
@SuppressWarnings("UnnecessaryStringBuilder") // it stands for a type with a codec of its own
class RxClusterTest {
  @RegisterExtension static final SharedCluster CLUSTER = new SharedCluster(60, "a", "b");

  sealed interface Command {}

  /** Answered with the node of each actor in a chain so long. */
  record Trace(int length, ActorRef<String> replyTo) implements Command {}

  /** Spawns a link that refers back to the receiver: on the node, or anywhere if that is empty. */
  record Grow(String node, ActorRef<ActorRef<Command>> replyTo) implements Command {}

  record Reflect(Object value, ActorRef<Object> replyTo) implements Command {}

  static final class Link extends RxActorVerticle<Command> {
    private final List<ActorRef<Command>> next;

    Link(List<ActorRef<Command>> next) {
      this.next = new ArrayList<>(next);
    }

    @Override
    protected void receive(Command command) {
      String here = ActorSystem.of(vertx).nodeName();
      if (command instanceof Trace trace) {
        Single<String> rest =
            trace.length == 1
                ? Single.just("")
                : next.get(0).rxAsk(replyTo -> new Trace(trace.length - 1, replyTo));
        var unused = rest.subscribe(nodes -> trace.replyTo.tell(here + nodes));
      } else if (command instanceof Grow grow) {
        Single<ActorRef<Command>> child =
            grow.node.isEmpty()
                ? rxSpawnAnywhere("link", List.of(rxSelf()))
                : rxSpawnOn(grow.node, "link", List.of(rxSelf()));
        var unused = child.doOnSuccess(next::add).subscribe(grow.replyTo::tell);
      } else if (command instanceof Reflect reflect) {
        reflect.replyTo.tell(reflect.value);
      }
    }
  }

  private ActorSystem a;
  private ActorSystem b;

  @BeforeEach
  void open() {
    a = open("a");
    b = open("b").registerActorType("link", Link::new);
    Waits.until(() -> assertThat(a.nodes().blockingGet()).containsExactly("a", "b"));
  }

  private static ActorSystem open(String node) {
    return ActorSystem.newInstance(CLUSTER.open(node))
        .registerMessageType(Command.class)
        .registerMessageType(StringBuilder.class, new BuilderCodec());
  }

  private static String trace(ActorRef<Command> first, int length) {
    return first.<String>ask(replyTo -> new Trace(length, replyTo)).blockingGet();
  }

  @ParameterizedTest
  @ValueSource(strings = {"b", ""})
  void aCycleOfRxReferencesSpansNodesAndIsCollected(String node) {
    ActorRef<Command> first = a.spawn(Link::new, List.<ActorRef<Command>>of());
    ActorRef<Command> second =
        first.<ActorRef<Command>>ask(replyTo -> new Grow(node, replyTo)).blockingGet();
    Single<StopCause> stopped = second.stopped();
    first.release();
    assertThat(trace(second, 5)).isEqualTo("babab");
    second.release();
    assertThat(stopped.blockingGet()).isEqualTo(StopCause.COLLECTED);
    Waits.untilEmpty(a.getDelegate(), b.getDelegate());
  }

  @Test
  @SuppressWarnings("UnnecessaryStringBuilder") // it stands for a type with a codec of its own
  void referencesKeepTheirKindWhereNoTypeIsDeclared() {
    ActorRef<Command> link = a.<Command, List<?>>spawnAnywhere("link", List.of()).blockingGet();
    Object sent = Map.of("rx", link, "core", link.getDelegate());
    assertThat(link.ask(replyTo -> new Reflect(sent, replyTo)).blockingGet()).isEqualTo(sent);
    assertThat(link.ask(replyTo -> new Reflect(new StringBuilder("own"), replyTo)).blockingGet())
        .hasToString("own");
  }

  @Test
  void namesAndLossesReachTheOtherNode() throws InterruptedException {
    ActorRef<Command> link = a.<Command, List<?>>rxSpawnOn("b", "link", List.of()).blockingGet();
    a.register("rx", link).blockingAwait();
    ActorRef<Command> found = b.<Command>lookup("rx").blockingGet();
    assertThat(found).isEqualTo(link);
    assertThat(trace(found, 1)).isEqualTo("b");

    var losses = a.nodeLosses().toFlowable().map(NodeLoss::node).take(1).test();
    Single<StopCause> stopped = link.stopped();
    a.declareLost("b").blockingAwait();
    losses.await().assertResult("b");
    assertThat(stopped.blockingGet()).isEqualTo(StopCause.NODE_LOST);
  }

  @Test
  void aFlowableIsPipedToAKeyedActorOnAnotherNode() {
    List<Integer> handled = new CopyOnWriteArrayList<>();
    b.registerActorType(
        "sink",
        key ->
            new RxAsyncActorVerticle<Integer>() {
              @Override
              protected Completable rxHandle(Integer item) {
                return Completable.fromAction(() -> handled.add(item));
              }
            });
    ActorRef<Integer> sink = a.<Integer>rxGetOrSpawn("sink", "one").blockingGet();
    CompletableSubject piped = CompletableSubject.create();
    Flowable.range(0, 5_000)
        .subscribe(
            sink.writeStream()
                .toSubscriber()
                .onWriteStreamEnd(piped::onComplete)
                .onWriteStreamError(piped::onError));
    piped.blockingAwait();
    assertThat(handled).isEqualTo(IntStream.range(0, 5_000).boxed().toList());
    assertThat(b.statistics().getKeys()).isEqualTo(1);
  }

  private static final class BuilderCodec implements MessageCodec<StringBuilder, StringBuilder> {
    @Override
    public void encodeToWire(Buffer buffer, StringBuilder text) {
      buffer.appendInt(text.length()).appendString(text.toString());
    }

    @Override
    public StringBuilder decodeFromWire(int at, Buffer buffer) {
      return new StringBuilder(buffer.getString(at + 4, at + 4 + buffer.getInt(at)));
    }

    @Override
    public StringBuilder transform(StringBuilder text) {
      return text;
    }

    @Override
    public String name() {
      return "builder";
    }

    @Override
    public byte systemCodecID() {
      return -1;
    }
  }
}
