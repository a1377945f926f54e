package io.drl.vertx.impl.inspection;

import io.drl.vertx.ActorGraph;
import io.drl.vertx.KeepAlive;
import io.drl.vertx.Keeper;
import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.WireFormat;
import io.drl.vertx.impl.actor.ActorCell;
import io.drl.vertx.impl.actor.KeyRef;
import io.drl.vertx.impl.actor.Node;
import io.drl.vertx.impl.verticle.ActorType;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/**
 * Answers questions about one node's actors. The searches block, so they run on threads that exist
 * only while somebody looks, and that a saturated worker pool cannot hold up. Thread-safe.
 */
public final class Inspection {
  private static final int LARGEST_LIMIT = 100_000;
  private static final int MOST_WAITING = 1_024;
  private static final long SEARCH_NANOS = TimeUnit.SECONDS.toNanos(20);
  private static final long LOOP_PATIENCE_MILLIS = 20_000;
  private static final long NODE_PATIENCE_MILLIS = 3_000;

  /** Bounds the frame that answers another node. */
  private static final int MOST_REMOTE_REFOBS = 5_000;

  private static final Pattern ADDRESS = Pattern.compile("[0-9a-f]{1,16}-[0-9]{1,18}");

  private final Node node;
  private final BiFunction<Query, Long, Future<List<OwnerView>>> askNode;
  private final ThreadPoolExecutor threads;

  /**
   * Starts no thread yet.
   *
   * @param askNode puts a query to the node of its owner, with a timeout in milliseconds
   */
  public Inspection(Node node, BiFunction<Query, Long, Future<List<OwnerView>>> askNode) {
    this.node = node;
    this.askNode = askNode;
    threads =
        new ThreadPoolExecutor(
            2,
            2,
            1,
            TimeUnit.SECONDS,
            new ArrayBlockingQueue<>(MOST_WAITING),
            task -> {
              Thread thread = new Thread(task, "drl-inspection");
              thread.setDaemon(true);
              return thread;
            });
    threads.allowCoreThreadTimeOut(true);
  }

  public Future<KeepAlive> whyAlive(String addressOrType) {
    Objects.requireNonNull(addressOrType, "addressOrType");
    return look(views -> KeeperSearch.explain(views, this::formatOf, resolve(addressOrType)));
  }

  private int formatOf(long host) {
    return host == node.id ? WireFormat.VERSION : node.remoting().formatOf(host);
  }

  public Future<List<String>> liveActors(String type, int limit) {
    Objects.requireNonNull(type, "type");
    check(limit);
    return look(views -> oldest(type, limit).stream().map(Address::toString).toList());
  }

  public Future<ActorGraph> graph(int limit) {
    check(limit);
    return look(views -> GraphSearch.around(views, oldest(any -> true, limit + 1), limit));
  }

  public Future<ActorGraph> graphAround(String addressOrType, int limit) {
    Objects.requireNonNull(addressOrType, "addressOrType");
    check(limit);
    return look(views -> GraphSearch.around(views, List.of(resolve(addressOrType)), limit));
  }

  Future<SelfKeptCount> countSelfKept(ActorType type, LingeredKeys keys) {
    return look(views -> new SelfKeptSearch(node, type, keys, this::awaitLoops).count());
  }

  private static void check(int limit) {
    if (limit < 1 || limit > LARGEST_LIMIT) {
      throw new IllegalArgumentException(
          "The limit must be from 1 to " + LARGEST_LIMIT + " actors, not " + limit + ".");
    }
  }

  private <T> Future<T> look(Function<OwnerViewCache, T> search) {
    if (node.state.isStopping()) {
      return Future.failedFuture(closed());
    }
    Promise<T> result = Promise.promise();
    Future<T> forCaller = node.callers.toCaller(result.future());
    Promise<Void> job = Promise.promise();
    job.future().onComplete(over -> result.tryFail(closed()));
    node.state.whenClosing(job);
    try {
      threads.execute(
          () -> {
            Map<Long, KeepReason> silent = new HashMap<>();
            OwnerViewCache views =
                new OwnerViewCache(query -> fetch(query, silent), System.nanoTime() + SEARCH_NANOS);
            try {
              result.tryComplete(search.apply(views));
            } catch (RuntimeException | OutOfMemoryError e) {
              result.tryFail(e);
            } finally {
              job.tryComplete();
            }
          });
    } catch (RejectedExecutionException e) {
      result.tryFail(
          new IllegalStateException(
              MOST_WAITING + " looks at the actors are waiting already. Ask fewer at a time.", e));
      job.tryComplete();
    }
    return forCaller;
  }

  private static IllegalStateException closed() {
    return new IllegalStateException("The actor system is closed, so it has no actors to look at.");
  }

  private Address resolve(String addressOrType) {
    String text = addressOrType.strip();
    if (ADDRESS.matcher(text).matches()) {
      return Address.parse(text);
    }
    KeyRef<?> key = node.sharding.parse(text);
    if (key != null) {
      return actorOf(key);
    }
    List<Address> found = oldest(text, 1);
    if (found.isEmpty()) {
      throw new NoSuchElementException(
          "'%s' is neither an address nor the class of a live actor on this node. The live classes are %s. For a reference, pass its address()."
              .formatted(text, node.types.liveByName().keySet()));
    }
    return found.get(0);
  }

  private Address actorOf(KeyRef<?> key) {
    String address;
    try {
      address = await(key.locate());
    } catch (ExecutionException | TimeoutException e) {
      throw new IllegalStateException("The node of " + key + " does not answer.", e);
    }
    if (address.isEmpty()) {
      throw new NoSuchElementException("The key " + key + " has no actor now.");
    }
    return Address.parse(address);
  }

  private List<Address> oldest(String name, int limit) {
    Set<String> types = node.types.namesLike(name.strip());
    return types.isEmpty() ? List.of() : oldest(type -> types.contains(type.name), limit);
  }

  /** Serials are given out in blocks to each thread, so the order is only roughly that of age. */
  private List<Address> oldest(Predicate<ActorType> wanted, int limit) {
    Comparator<Address> byAge = Comparator.comparingLong(Address::serial);
    PriorityQueue<Address> youngestFirst = new PriorityQueue<>(byAge.reversed());
    awaitLoops(
        node.loops.forEachOwner(
            owner -> {
              if (owner instanceof ActorCell actor
                  && !actor.type.hidden
                  && wanted.test(actor.type)) {
                synchronized (youngestFirst) {
                  if (youngestFirst.size() < limit) {
                    youngestFirst.add(actor.address());
                  } else if (byAge.compare(actor.address(), youngestFirst.element()) < 0) {
                    youngestFirst.remove();
                    youngestFirst.add(actor.address());
                  }
                }
              }
            }));
    return youngestFirst.stream().sorted(byAge).toList();
  }

  /** Waits for views. A node that has failed to answer this search once is not asked again. */
  private List<OwnerView> fetch(Query query, Map<Long, KeepReason> silent) {
    long home = query.owner().node();
    if (home == node.id) {
      return awaitLoops(OwnerViewReader.answer(node, query));
    }
    KeepReason cause = silent.get(home);
    if (cause == null) {
      try {
        return await(askOtherNode(query));
      } catch (ExecutionException | TimeoutException e) {
        String why = Objects.requireNonNullElse(e.getCause(), e).getMessage();
        cause = new KeepReason(Keeper.UNREACHABLE_NODE, "Its node cannot be asked. " + why);
        silent.put(home, cause);
      }
    }
    return List.of(OwnerView.absent(query.owner(), Long.toHexString(home), cause));
  }

  private Future<List<OwnerView>> askOtherNode(Query query) {
    if (!node.host.vertx().isClustered()) {
      return Future.failedFuture("The address is of another actor system than this one.");
    }
    int most = Math.min(query.most(), MOST_REMOTE_REFOBS);
    Query bounded = new Query(query.owner(), query.focus(), most, query.next(), query.climb());
    return Future.succeededFuture()
        .compose( // turns the exception of a full link into a failure
            ignored -> askNode.apply(bounded, NODE_PATIENCE_MILLIS));
  }

  private <T> T awaitLoops(Future<T> work) {
    try {
      return await(work);
    } catch (ExecutionException | TimeoutException e) {
      throw new IllegalStateException(
          "An event loop did not show its actors within %d ms. Look for code that blocks it."
              .formatted(LOOP_PATIENCE_MILLIS),
          e);
    }
  }

  private <T> T await(Future<T> work) throws ExecutionException, TimeoutException {
    if (node.state.isStopping()) {
      throw closed();
    }
    try {
      return work.toCompletionStage()
          .toCompletableFuture()
          .get(LOOP_PATIENCE_MILLIS, TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("The look at the actors was interrupted.", e);
    }
  }
}
