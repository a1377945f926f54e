package io.drl.vertx.cluster;

import static io.drl.vertx.cluster.Waits.get;

import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.drl.vertx.ActorVerticle;
import io.drl.vertx.AsyncActorVerticle;
import io.drl.vertx.DrlOptions;
import io.drl.vertx.KeepAlive;
import io.drl.vertx.KeyOptions;
import io.drl.vertx.SpawnOptions;
import io.drl.vertx.cluster.CommandActor.Command;
import io.drl.vertx.cluster.CommandActor.Count;
import io.drl.vertx.cluster.CommandActor.Item;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.shareddata.AsyncMap;
import io.vertx.core.streams.WriteStream;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Adds commands for keys, watches and write streams. It needs release 0.2.0 or a later build. */
final class PatternsNode extends CommandedNode {
  /** A type for keys that every node has. */
  static final String EVERYWHERE = "everywhere";

  /** Followed by a node's name, a type for keys that no other node has. */
  static final String ONLY_ON = "only-on-";

  private final List<String> notices = new CopyOnWriteArrayList<>();
  private Promise<Void> gate;
  private Writer writer;

  private PatternsNode(String name, Vertx vertx) {
    super(name, vertx);
  }

  public static void main(String[] arguments) {
    serve(arguments, PatternsNode::new);
  }

  /** A key lingers as soon as it has been given out, so only references keep its actor. */
  @Override
  ActorSystem createSystem(DrlOptions options) {
    notices.clear();
    Function<String, ActorVerticle<Command>> keyed = key -> new CommandActor(List.of());
    return super.createSystem(options.setKeyLinger(0))
        .registerActorType(EVERYWHERE, keyed)
        .registerActorType(ONLY_ON + name, keyed);
  }

  @Override
  Object run(String command, List<String> arguments) throws Exception {
    String first = arguments.isEmpty() ? null : arguments.get(0);
    return switch (command) {
      case "getOrSpawn" -> getOrSpawn(first, arguments.subList(1, arguments.size()));
      case "hostKeyed" -> KeyedCommands.host(system);
      case "askKeyed" -> KeyedCommands.whereIs(system, first);
      case "sendKeyRef" -> KeyedCommands.send(system, held.get(first));
      case "spawned" -> system.statistics().getSpawned();
      case "entries" -> vertx.sharedData().getClusterWideMap("__drl.names").compose(AsyncMap::size);
      case "quit" -> quit(held.get(first));
      case "watcher" -> hold(system.spawn(Watcher::new));
      case "startWatch" -> order(first, new Watch(held.get(arguments.get(1))));
      case "unwatch" -> order(first, new Unwatch(held.get(arguments.get(1))));
      case "notices" -> notices;
      case "whyDetail" -> system.whyAlive(first).map(KeepAlive::detail);
      case "sink" -> sink(Integer.parseInt(first));
      case "openGate" -> gate.tryComplete();
      case "count" -> held.get(first).ask(Count::new);
      case "waiting" ->
          system
              .longestMailboxes(1)
              .map(all -> all.isEmpty() ? 0 : all.get(0).getInteger("waiting"));
      case "deadLetters" -> system.statistics().getDeadLetters();
      case "stream" -> stream(held.get(first), Integer.parseInt(arguments.get(1)));
      case "fill" -> writer.fill();
      case "finish" -> writer.finish();
      default -> super.run(command, arguments);
    };
  }

  /** Asks for all the keys at once, and gives their actors with spaces between. */
  private String getOrSpawn(String type, List<String> keys) {
    List<Future<ActorRef<Command>>> actors =
        keys.stream().map(key -> system.<Command>getOrSpawn(type, key)).toList();
    return actors.stream().map(actor -> hold(get(actor))).collect(Collectors.joining(" "));
  }

  private static String quit(ActorRef<Command> actor) {
    actor.tell(new CommandActor.Quit());
    return actor.address();
  }

  private Future<Integer> order(String watcher, Object order) {
    held.get(watcher).tell(new CommandActor.Wrapped(order));
    return held.get(watcher).ask(Count::new);
  }

  private String sink(int capacity) {
    gate = Promise.promise();
    Future<Void> opened = gate.future();
    return hold(
        system.spawn(new SpawnOptions().setMailboxCapacity(capacity), () -> new Sink(opened)));
  }

  /** Completes when the first item has been handled, so that the stream knows the capacity. */
  private Future<Void> stream(ActorRef<Command> target, int items) {
    writer = new Writer(target.writeStream(), items);
    return writer.writeNext();
  }

  /** Apart, since a release does not have the classes that these need. */
  private static final class KeyedCommands {
    private static final String TYPE = "keyed";

    static String host(ActorSystem system) {
      return system
          .registerKeyedType(TYPE, new KeyOptions(), key -> new CommandActor(List.of()))
          .nodeName();
    }

    static String whereIs(ActorSystem system, String key) {
      return Waits.relay(system.keyRef(TYPE, key), 0);
    }

    static String send(ActorSystem system, ActorRef<Command> receiver) {
      receiver.tell(new CommandActor.Keep(system.<Command>keyRef(TYPE, "ada")));
      return receiver.address();
    }
  }

  record Watch(ActorRef<Command> target) {}

  record Unwatch(ActorRef<Command> target) {}

  /** Keeps no reference to what it watches, and answers a count with how many watches it began. */
  private final class Watcher extends AsyncActorVerticle<Command> {
    private int begun;

    @Override
    protected Future<?> handle(Command command) {
      if (command instanceof Count count) {
        count.replyTo().tell(begun);
        return Future.succeededFuture();
      }
      Object content = ((CommandActor.Wrapped) command).content();
      if (content instanceof Watch watch) {
        String address = watch.target.address();
        watch(watch.target, cause -> new CommandActor.Wrapped(address + " " + cause));
        begun++;
        return roundTrip(watch.target);
      } else if (content instanceof Unwatch unwatch) {
        unwatch(unwatch.target);
        return roundTrip(unwatch.target);
      }
      notices.add((String) content);
      return Future.succeededFuture();
    }

    /** Completes when the target's node has what went along the link before. */
    private static Future<Integer> roundTrip(ActorRef<Command> target) {
      return target.<Integer>ask(Count::new).andThen(answered -> target.release());
    }
  }

  /** Counts the items that come in turn, and stays on the second until the gate opens. */
  private static final class Sink extends AsyncActorVerticle<Command> {
    private final Future<Void> opened;
    private int inTurn;

    Sink(Future<Void> opened) {
      this.opened = opened;
    }

    @Override
    protected Future<?> handle(Command command) {
      if (command instanceof Item item) {
        inTurn += item.number() == inTurn ? 1 : 0;
        return item.number() == 0 ? Future.succeededFuture() : opened;
      }
      ((Count) command).replyTo().tell(inTurn);
      return Future.succeededFuture();
    }
  }

  /** Writes numbered items, and only while its stream has room. */
  private static final class Writer {
    private final WriteStream<Command> stream;
    private final int items;
    private final List<Future<Void>> writes = new ArrayList<>();

    Writer(WriteStream<Command> stream, int items) {
      this.stream = stream;
      this.items = items;
    }

    Future<Void> writeNext() {
      Future<Void> write = stream.write(new Item(writes.size(), new byte[16]));
      writes.add(write);
      return write;
    }

    /** Gives how many more items the stream took. */
    int fill() {
      int before = writes.size();
      while (writes.size() < items && !stream.writeQueueFull()) {
        writeNext();
      }
      return writes.size() - before;
    }

    /** Writes the rest, and fails if any write does. */
    Future<?> finish() throws InterruptedException {
      Semaphore drains = new Semaphore(0);
      stream.drainHandler(room -> drains.release());
      fill();
      while (writes.size() < items) {
        if (!drains.tryAcquire(60, TimeUnit.SECONDS)) {
          throw new AssertionError("The stream did not drain after " + writes.size() + " items.");
        }
        fill();
      }
      return Future.all(writes).compose(written -> stream.end());
    }
  }
}
