package io.drl.vertx.chaos;

import io.drl.vertx.ActorRef;
import io.drl.vertx.chaos.Journal.Event;
import io.drl.vertx.chaos.Note.Contact;
import io.drl.vertx.chaos.Note.Purpose;
import io.vertx.core.Future;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Starts the traffic of one node. Only its timer keeps it alive.
 *
 * <p>It writes to an inbox on each other node, and to guests that it spawned anywhere. It replaces
 * both in time, and until then goes on writing to them and passing them on, whatever became of
 * their nodes.
 */
final class Source extends Correspondent {
  private static final long TICK_MILLIS = 50;
  private static final int TICKS_PER_GUEST = 5;
  private static final int TICKS_PER_INBOX = 60;
  private static final int MOST_GUESTS = 12;

  private final List<String> otherNodes;
  private final Random random;
  private final BooleanSupplier over;
  private final Map<String, Contact> inboxes = new HashMap<>();
  private final List<Contact> guests = new ArrayList<>();
  private int ticks;

  Source(
      Journal journal,
      Supplier<String> labels,
      List<String> otherNodes,
      long seed,
      BooleanSupplier over) {
    super(journal, labels, labels.get());
    this.otherNodes = otherNodes;
    this.random = new Random(seed);
    this.over = over;
  }

  @Override
  public Future<?> start() {
    vertx.setPeriodic(TICK_MILLIS, this::tick);
    return Future.succeededFuture();
  }

  private void tick(long timer) {
    if (over.getAsBoolean()) {
      vertx.cancelTimer(timer);
      return;
    }
    if (ticks % TICKS_PER_INBOX == 0) {
      otherNodes.forEach(this::renewInbox);
    }
    if (ticks++ % TICKS_PER_GUEST == 0) {
      meet("spawnAnywhere", label -> spawnAnywhere(TYPE, label), this::addGuest);
    }
    inboxes.values().forEach(this::writeTo);
    if (!guests.isEmpty()) {
      send(anyGuest(), Purpose.GREET, List.of(anyGuest()));
    }
  }

  /** One note that refers to no other node, and one that may refer to all of them. */
  private void writeTo(Contact inbox) {
    send(inbox, Purpose.GREET, List.of());
    Contact half = spawnHere();
    List<Contact> contacts = new ArrayList<>(List.of(half));
    if (random.nextBoolean()) {
      inboxes.values().stream().filter(other -> !other.equals(inbox)).forEach(contacts::add);
    } else if (!guests.isEmpty()) {
      contacts.add(anyGuest());
    }
    send(inbox, Purpose.PAIR, contacts);
    half.ref().release();
  }

  private void renewInbox(String node) {
    meet(
        "spawnOn",
        label -> spawnOn(node, TYPE, label),
        inbox -> {
          Contact old = inboxes.put(node, inbox);
          if (old != null) {
            old.ref().release();
          }
        });
  }

  private void addGuest(Contact guest) {
    guests.add(guest);
    if (guests.size() > MOST_GUESTS) {
      guests.remove(0).ref().release();
    }
  }

  private Contact anyGuest() {
    return guests.get(random.nextInt(guests.size()));
  }

  private void meet(
      String call, Function<String, Future<ActorRef<Note>>> spawner, Consumer<Contact> taker) {
    String label = labels.get();
    spawner
        .apply(label)
        .onSuccess(ref -> taker.accept(new Contact(label, ref)))
        .onFailure(failure -> journal.write(Event.CALL_FAILED, call, failure));
  }
}
