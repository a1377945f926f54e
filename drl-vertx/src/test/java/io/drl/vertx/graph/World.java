package io.drl.vertx.graph;

import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.vertx.core.ThreadingModel;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;

/** What the players of one run share. Thread-safe. */
final class World {
  final ActorSystem system;
  final List<ThreadingModel> models;
  final Ledger ledger;
  final Census census;
  final Post post;
  final Names names = new Names();
  final Set<Watches.Watch> watches = ConcurrentHashMap.newKeySet();

  /** Outside references from {@code share()}. Whoever takes one has it alone. */
  final Queue<ActorRef<Message>> shared = new ConcurrentLinkedQueue<>();

  /** The types for {@code getOrSpawn}. */
  final List<String> keyedTypes = new CopyOnWriteArrayList<>();

  private volatile boolean windingDown;

  World(ActorSystem system, List<ThreadingModel> models, Ledger ledger) {
    this.system = system;
    this.models = models;
    this.ledger = ledger;
    census = new Census(ledger);
    post = new Post(ledger);
  }

  /** Ends each walk at its next step. */
  void windDown() {
    windingDown = true;
  }

  boolean isWindingDown() {
    return windingDown || ledger.hasFailed();
  }
}
