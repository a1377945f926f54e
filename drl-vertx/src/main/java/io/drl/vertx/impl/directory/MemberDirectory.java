package io.drl.vertx.impl.directory;

import io.drl.vertx.codecs.NodeSet;
import io.drl.vertx.impl.time.Scheduler;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/**
 * The members by name, and the calls that wait for one of them to join. Owned by the link thread.
 *
 * <p>A node that crashed and came back has its name twice here, until the first is lost.
 */
public final class MemberDirectory {
  /** How long a call waits for a node that the cluster manager does not list. */
  private static final long WAIT_MILLIS = 3_000;

  /** And for one that it may list. On a cold and busy JVM a first link can be slow. */
  private static final long LONGEST_WAIT_MILLIS = 21_000;

  private final long self;
  private final Scheduler scheduler;
  private final Map<Long, String> names = new LinkedHashMap<>();
  private final Set<Waiter> waiters = new LinkedHashSet<>();
  private NodeSet reachable = NodeSet.EMPTY;
  private int listed = Integer.MAX_VALUE;
  private boolean ready;
  private boolean closed;

  private record Waiter(BooleanSupplier condition, Promise<Void> done) {}

  public MemberDirectory(long self, String name, Scheduler scheduler) {
    this.self = self;
    this.scheduler = scheduler;
    names.put(self, name);
  }

  public void joined(long node, String name) {
    names.put(node, name);
  }

  public void lost(long node) {
    names.remove(node);
  }

  public void reachable(NodeSet peers) {
    reachable = peers;
  }

  public void listed(int count) {
    listed = count;
  }

  public void ready() {
    ready = true;
  }

  /** Ends every wait, now and from now on, since nobody else will join. */
  public void close() {
    closed = true;
  }

  boolean has(long node) {
    return names.containsKey(node);
  }

  /**
   * Completes once the nodes that were there when this one opened have joined or had their time.
   */
  public Future<Void> whenReady() {
    return await(() -> ready);
  }

  public List<String> names() {
    return names.values().stream().distinct().sorted().toList();
  }

  /** This node and those that answer. */
  public List<Long> usable() {
    return names.keySet().stream().filter(this::isUsable).toList();
  }

  /** The node to spawn on, which may be about to join. */
  public Future<Long> find(String name) {
    return await(() -> named(name).anyMatch(this::isUsable))
        .map(
            waited ->
                Stream.concat(named(name).filter(this::isUsable), named(name))
                    .findFirst()
                    .orElseThrow(() -> unknown(name)));
  }

  /** Completes when the condition holds, or when a join has had its time. */
  Future<Void> await(BooleanSupplier condition) {
    if (closed || condition.getAsBoolean()) {
      return Future.succeededFuture();
    }
    Waiter waiter = new Waiter(condition, Promise.promise());
    waiters.add(waiter);
    expire(waiter, WAIT_MILLIS);
    return waiter.done.future();
  }

  /** Ends the waits that are over. Call it between the member's steps, never from an effect. */
  public void wake() {
    if (!waiters.isEmpty()) {
      List<Waiter> over = new ArrayList<>();
      waiters.removeIf(waiter -> (closed || waiter.condition.getAsBoolean()) && over.add(waiter));
      over.forEach(waiter -> waiter.done.tryComplete());
    }
  }

  private void expire(Waiter waiter, long waited) {
    scheduler.after(
        WAIT_MILLIS,
        () -> {
          if (waiters.contains(waiter)
              && listed > usable().size()
              && waited < LONGEST_WAIT_MILLIS) {
            expire(waiter, waited + WAIT_MILLIS);
          } else if (waiters.remove(waiter)) {
            waiter.done.complete();
          }
        });
  }

  private boolean isUsable(long node) {
    return node == self || reachable.contains(node);
  }

  private Stream<Long> named(String name) {
    return names.entrySet().stream()
        .filter(entry -> entry.getValue().equals(name))
        .map(Map.Entry::getKey);
  }

  public IllegalArgumentException unknown(String name) {
    return new IllegalArgumentException(
        "No node is named '%s'. The nodes are %s; each takes its name from the option nodeName."
            .formatted(name, names()));
  }
}
