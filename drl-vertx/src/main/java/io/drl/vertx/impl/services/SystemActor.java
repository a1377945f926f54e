package io.drl.vertx.impl.services;

import io.drl.vertx.ActorVerticle;
import io.drl.vertx.codecs.Address;
import io.drl.vertx.impl.actor.ActorRefImpl;
import io.drl.vertx.impl.actor.Holdup;
import io.drl.vertx.impl.actor.Node;
import io.drl.vertx.impl.actor.Spawner;
import io.drl.vertx.impl.directory.Claimant;
import io.drl.vertx.impl.directory.Claims;
import io.drl.vertx.impl.directory.Directory;
import io.drl.vertx.impl.directory.Key;
import io.drl.vertx.impl.directory.Tenure;
import io.drl.vertx.impl.inspection.NameHolder;
import io.drl.vertx.impl.inspection.OwnerViewReader;
import io.drl.vertx.impl.keys.FreshSnapshots;
import io.drl.vertx.impl.keys.KeyTable;
import io.drl.vertx.impl.loop.Addresses;
import io.drl.vertx.impl.payload.Failures;
import io.drl.vertx.impl.remote.Members;
import io.drl.vertx.impl.services.SystemMessages.Answer;
import io.drl.vertx.impl.services.SystemMessages.Dispatch;
import io.drl.vertx.impl.services.SystemMessages.Done;
import io.drl.vertx.impl.services.SystemMessages.Elsewhere;
import io.drl.vertx.impl.services.SystemMessages.Failed;
import io.drl.vertx.impl.services.SystemMessages.Find;
import io.drl.vertx.impl.services.SystemMessages.Freed;
import io.drl.vertx.impl.services.SystemMessages.GetOrSpawn;
import io.drl.vertx.impl.services.SystemMessages.Has;
import io.drl.vertx.impl.services.SystemMessages.Held;
import io.drl.vertx.impl.services.SystemMessages.Inquire;
import io.drl.vertx.impl.services.SystemMessages.Keys;
import io.drl.vertx.impl.services.SystemMessages.ListKeys;
import io.drl.vertx.impl.services.SystemMessages.ListRestarts;
import io.drl.vertx.impl.services.SystemMessages.Look;
import io.drl.vertx.impl.services.SystemMessages.Lookup;
import io.drl.vertx.impl.services.SystemMessages.Matches;
import io.drl.vertx.impl.services.SystemMessages.Obtain;
import io.drl.vertx.impl.services.SystemMessages.PlainSnapshot;
import io.drl.vertx.impl.services.SystemMessages.Refused;
import io.drl.vertx.impl.services.SystemMessages.Register;
import io.drl.vertx.impl.services.SystemMessages.Request;
import io.drl.vertx.impl.services.SystemMessages.Restarted;
import io.drl.vertx.impl.services.SystemMessages.Search;
import io.drl.vertx.impl.services.SystemMessages.Seen;
import io.drl.vertx.impl.services.SystemMessages.Spawn;
import io.drl.vertx.impl.services.SystemMessages.TakeSnapshots;
import io.drl.vertx.impl.services.SystemMessages.Taken;
import io.drl.vertx.impl.services.SystemMessages.Threw;
import io.drl.vertx.impl.services.SystemMessages.Unregister;
import io.drl.vertx.impl.services.SystemMessages.WhyHeld;
import io.drl.vertx.impl.services.SystemMessages.Withdraw;
import io.drl.vertx.impl.time.Scheduler;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The root on each node that holds the names and keys of its actors, spawns by type name and
 * answers inspections. Other nodes reach it at a known address, so each of these is an ordinary
 * ask. Owned by the first loop.
 */
public final class SystemActor extends ActorVerticle<Request> implements NameHolder, Claimant {
  final Claims nameClaims;
  private final Node node;
  private final Directory directory;
  private final NameRegistry names;
  private final NamesElsewhere elsewhere;
  private final RemoteSpawner spawner;

  private final KeyRegistry keys;
  private final NodeSearch search;
  private final SystemActorClient client;

  public SystemActor(
      Node node, Members members, Directory directory, ActorFactories factories, KeyTable table) {
    this.node = node;
    this.directory = directory;
    client = new SystemActorClient(node);
    nameClaims = new Claims(directory, Tenure.WHILE_LISTED, this);
    elsewhere = new NamesElsewhere(node, directory, this);
    names = new NameRegistry(node, nameClaims, elsewhere, this);
    spawner = new RemoteSpawner(node, members, factories);

    keys = new KeyRegistry(node, directory, this, factories, spawner, table);
    search = new NodeSearch(node, names, factories, table);
  }

  /** Starts this actor. */
  public void open() {
    Spawner.hidden(node, Addresses.systemActor(node.id), this);
    if (node.host.vertx().isClustered()) {
      node.payloads().registerFixed(Request.class);
    }
  }

  @Override
  protected void receive(Request request) {
    if (request instanceof Find find) {
      keys.answer(find);
      return;
    }
    hold(answer(request))
        .otherwise(failure -> new Refused(failure.toString()))
        .onSuccess(
            result -> {
              if (isOpen()) {
                request
                    .replyTo()
                    .tell(
                        result instanceof Failed failed && isFromOtherNode(request)
                            ? forOtherNode(failed.cause(), request)
                            : result);
                if (request instanceof Dispatch
                    || request instanceof Spawn
                    || request instanceof GetOrSpawn
                    || request instanceof Obtain) {
                  RemoteSpawner.releaseWithin(List.of(request, result));
                }
              }
            });
  }

  private Answer forOtherNode(Throwable failure, Request request) {
    String why = String.valueOf(failure.getMessage());
    return failure.getCause() != null && client.confirmsClaims(senderOf(request))
        ? new Threw(why, Failures.relayed(failure.getCause()))
        : new Refused(why);
  }

  private Future<Answer> answer(Request request) {
    if (request instanceof Register register) {
      return names.register(
          register.name(),
          register.actor(),
          senderOf(request),
          ((ActorRefImpl<?>) request.replyTo()).askId());
    } else if (request instanceof Withdraw withdraw) {
      return names.withdraw(withdraw.name(), senderOf(request), withdraw.ask());
    } else if (request instanceof WhyHeld why) {
      return Holdup.of(node, why.actor()).map(Held::new);
    } else if (request instanceof Freed freed) {
      elsewhere.freed(senderOf(request), freed.name());
      return Future.succeededFuture(new Done());
    } else if (request instanceof Has has) {
      return answer(has).map(yes -> yes ? new Done() : new Elsewhere(0));
    } else if (request instanceof ListKeys list) {
      return Future.succeededFuture(
          new Keys(node.sharding.liveKeys(list.type(), list.skip(), list.limit())));
    } else if (request instanceof Unregister unregister) {
      return names.unregister(unregister.name());
    } else if (request instanceof Dispatch dispatch) {
      return spawner.dispatch(dispatch);
    } else if ((request instanceof Inquire || request instanceof Spawn)
        && node.state.isShuttingDown()
        && isFromOtherNode(request)) {
      return Future.succeededFuture(spawner.closing());
    } else if (request instanceof Inquire inquire) {
      return spawner.answer(inquire);
    } else if (request instanceof Spawn spawn) {
      return Future.succeededFuture(spawner.spawn(spawn));
    } else if (request instanceof GetOrSpawn get) {
      return keys.answer(get);
    } else if (request instanceof Obtain obtain) {
      return keys.answer(obtain);
    } else if (request instanceof TakeSnapshots take) {
      return FreshSnapshots.take(node, take.actors())
          .map(all -> new Taken(all.stream().map(PlainSnapshot::of).toList()));
    } else if (request instanceof Look look) {
      return OwnerViewReader.answer(node, look.query()).map(Seen::new);
    } else if (request instanceof Search wanted) {
      return search.find(wanted.text()).map(Matches::new);
    } else if (request instanceof ListRestarts list) {
      return Future.succeededFuture(
          new Restarted(Stream.ofNullable(node.monitor.restarts.of(list.actor())).toList()));
    }
    String name = ((Lookup) request).name();
    return Key.isName(name)
        ? keys.lookup(Key.ofName(name))
        : names.lookup(name, isFromOtherNode(request));
  }

  private Future<Boolean> answer(Has question) {
    long claimer = question.claiming() ? senderOf(question) : 0;
    return Key.isName(question.name())
        ? keys.has(Key.ofName(question.name()), claimer)
        : names.has(question.name(), claimer);
  }

  private boolean isFromOtherNode(Request request) {
    return senderOf(request) != node.id;
  }

  private static long senderOf(Request request) {
    return ((ActorRefImpl<?>) request.replyTo()).target.node();
  }

  @Override
  public Future<?> start() {
    directory.whenDoubted(doubted -> later(() -> doubted.forEach(this::repair)));
    directory.whenPutOut(() -> later(keys::putOut));
    return Future.succeededFuture();
  }

  private void repair(String name) {
    if (Key.isName(name)) {
      keys.repair(Key.ofName(name));
    } else {
      names.repair(name);
    }
  }

  /** Runs a task as this actor, unless that has stopped by then. For any thread. */
  void later(Runnable task) {
    context.runOnContext(
        turn -> {
          if (isOpen()) {
            task.run();
          }
        });
  }

  @Override
  public Future<?> stop() {

    return names.close();
  }

  @Override
  public Set<String> namesOf(Address actor) {
    return names.namesOf(actor);
  }

  /** The local actors that have a name. For any thread. */
  public Future<Set<Address>> namedActors() {
    Promise<Set<Address>> named = Promise.promise();
    node.loops.get(0).submit(() -> named.complete(names.namedActors()));
    return named.future();
  }

  boolean isOpen() {
    return stopCause() == null;
  }

  @Override
  public <T> Future<T> held(Future<T> work) {
    return isOpen() ? hold(work) : work;
  }

  @Override
  public long node() {
    return node.id;
  }

  /** Its tasks run as this actor. */
  @Override
  public Scheduler scheduler() {
    return node.loops.get(0).executor.through(task -> context.runOnContext(turn -> task.run()));
  }

  @Override
  public boolean isClosing() {
    return node.state.isStopping();
  }

  @Override
  public Future<Boolean> has(long host, String name) {
    return client.has(host, name);
  }

  @Override
  public Future<Boolean> confirmsEntry(long host, String name) {
    return client.confirmsEntry(host, name);
  }

  @Override
  public Future<Boolean> objectsToClaim(long host, String name) {
    return client.objectsToClaim(host, name);
  }
}
