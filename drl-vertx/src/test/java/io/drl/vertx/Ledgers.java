package io.drl.vertx;

import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;

/** A keyed type for tests, whose actors write down all that happens to them, on whichever node. */
public final class Ledgers {

  public static final String TYPE = "ledger";

  public sealed interface Entry {}

  /** Is noted. */
  public record Note(int number) implements Entry {}

  /** Is answered with the node's name. */
  public record Where(ActorRef<String> replyTo) implements Entry {}

  /** Is answered with {@code self()}. */
  public record Self(ActorRef<ActorRef<Entry>> replyTo) implements Entry {}

  /** Has the actor keep a reference, and tell it the key. */
  public record Keep(ActorRef<String> other) implements Entry {}

  public record Reject(ActorRef<String> replyTo) implements Entry {}

  public record Quit() implements Entry {}

  public record Throw() implements Entry {}

  /** Has the next message wait for {@link Ledgers#gate}. */
  public record Stall() implements Entry {}

  /** Keeps the actor awake until {@link Ledgers#gate} opens. */
  public record StayAwake() implements Entry {}

  /** Is answered with the other key's answer to {@link Where}, after a pause. */
  public record Relay(ActorRef<Entry> other, boolean first, ActorRef<String> replyTo)
      implements Entry {}

  public record Tick() implements Entry {}

  public final Map<String, List<Integer>> notes = new ConcurrentHashMap<>();
  public final Map<String, List<StopCause>> stops = new ConcurrentHashMap<>();
  public final Set<String> live = ConcurrentHashMap.newKeySet();
  public final Set<String> doubled = ConcurrentHashMap.newKeySet();
  public final AtomicInteger starts = new AtomicInteger();
  public final AtomicInteger ticks = new AtomicInteger();
  public final Promise<Void> gate = Promise.promise();

  /** What {@code start()} and {@code stop()} return. */
  public volatile Future<?> starting = Future.succeededFuture();

  public volatile Future<?> stopping = Future.succeededFuture();

  public volatile boolean ticking;

  public ActorSystem install(ActorSystem system, KeyOptions options) {
    return system
        .registerMessageType(Entry.class)
        .registerKeyedType(TYPE, options, key -> actor(system.nodeName(), key));
  }

  public ActorVerticle<Entry> actor(String node, String key) {
    return new Ledger(node, key);
  }

  public static ActorRef<Entry> ref(ActorSystem system, String key) {
    return system.keyRef(TYPE, key);
  }

  public List<Integer> notesOf(String key) {
    return List.copyOf(notes.getOrDefault(key, List.of()));
  }

  public List<StopCause> stopsOf(String key) {
    return List.copyOf(stops.getOrDefault(key, List.of()));
  }

  private final class Ledger extends Actor<Entry> {
    private final String node;
    private final String key;
    private final List<ActorRef<String>> kept = new ArrayList<>();

    Ledger(String node, String key) {
      this.node = node;
      this.key = key;
    }

    @Override
    public Future<?> start() {
      starts.incrementAndGet();
      if (!live.add(key)) {
        doubled.add(key);
      }
      if (ticking) {
        every(5, new Tick());
      }
      return starting.onFailure(failure -> live.remove(key));
    }

    @Override
    protected void receive(Entry entry) {
      if (entry instanceof Note note) {
        notes
            .computeIfAbsent(key, first -> Collections.synchronizedList(new ArrayList<>()))
            .add(note.number);
      } else if (entry instanceof Where where) {
        where.replyTo.tell(node);
      } else if (entry instanceof Self self) {
        self.replyTo.tell(self());
      } else if (entry instanceof Keep keep) {
        kept.add(keep.other);
        kept.get(kept.size() - 1).tell(key);
      } else if (entry instanceof Reject reject) {
        reject.replyTo.fail(new IllegalArgumentException("rejected"));
      } else if (entry instanceof Relay relay) {
        Future<String> answer =
            vertx
                .timer(2)
                .compose(paused -> relay.other.ask(Where::new))
                .onSuccess(relay.replyTo::tell);
        if (relay.first) {
          finishFirst(answer);
        }
      } else if (entry instanceof Quit) {
        stopSelf();
      } else if (entry instanceof Throw) {
        throw new IllegalStateException("thrown");
      } else if (entry instanceof Stall) {
        finishFirst(gate.future());
      } else if (entry instanceof StayAwake) {
        hold(gate.future());
      } else {
        ticks.incrementAndGet();
      }
    }

    @Override
    public Future<?> stop() {
      stops.computeIfAbsent(key, first -> new CopyOnWriteArrayList<>()).add(stopCause());
      return stopping.andThen(stopped -> live.remove(key));
    }
  }
}
