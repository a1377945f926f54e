package io.drl.vertx.graph;

import io.drl.vertx.ActorRef;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The references that one player keeps. On that player's thread. */
final class Contacts {
  private static final int MOST = 8;

  private final World world;
  private final Dice dice;
  private final List<Contact> kept = new ArrayList<>();

  Contacts(World world, Dice dice) {
    this.world = world;
    this.dice = dice;
  }

  Contact add(ActorRef<Message> ref) {
    return add(new Contact(ref, world.census.of(ref)));
  }

  Contact add(Contact contact) {
    kept.add(contact);
    return contact;
  }

  boolean isEmpty() {
    return kept.isEmpty();
  }

  Contact any() {
    return dice.among(kept);
  }

  Contact takeAny() {
    return kept.remove(dice.below(kept.size()));
  }

  Optional<Contact> root() {
    return kept.stream().filter(contact -> contact.life().kind == Life.Kind.ROOT).findAny();
  }

  /** The owner is awake, so it could use each of them, whether or not the dice say so. */
  void checkNoneIsCollected(Instance owner) {
    for (Contact contact : kept) {
      if (contact.life().isCollected()) {
        world.ledger.fail(owner + " is awake and has a reference to " + contact.life(), null);
      }
    }
  }

  void dropSome() {
    while (kept.size() > MOST || (!kept.isEmpty() && dice.oneIn(3))) {
      drop(takeAny());
    }
  }

  void dropAll() {
    while (!kept.isEmpty()) {
      drop(takeAny());
    }
  }

  /** Releases or forgets a contact that is not kept. */
  void drop(Contact contact) {
    if (contact.life().kind == Life.Kind.ROOT) {
      release(contact.ref()); // it keeps nothing alive, so the runtime may never see it forgotten
    } else {
      drop(contact.ref());
    }
  }

  void drop(ActorRef<?> ref) {
    if (dice.oneIn(3)) {
      world.ledger.count(Feature.FORGET);
    } else {
      release(ref);
    }
  }

  void release(ActorRef<?> ref) {
    world.ledger.count(Feature.RELEASE);
    ref.release();
  }
}
