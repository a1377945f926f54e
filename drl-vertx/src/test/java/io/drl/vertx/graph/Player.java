package io.drl.vertx.graph;

import io.drl.vertx.ActorRef;
import io.drl.vertx.NoReplyException;
import io.drl.vertx.Placement;
import io.vertx.core.Future;
import io.vertx.core.streams.WriteStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;

/**
 * The moves that actors and outside code have in common. A move with fuel carries a walk on, and
 * one with none ends at its receiver. On the player's thread.
 */
abstract class Player {
  private static final int KEYS_PER_TYPE = 10;

  /** Well over the 5 ms for which a reference is deferred. */
  private static final int OLD_MILLIS = 20;

  final World world;
  final Ledger ledger;
  final Instance me;
  final Dice dice;
  final Contacts contacts;
  private final Body.Spawner spawner;

  Player(World world, Instance me, long seed, Body.Spawner spawner) {
    this.world = world;
    this.me = me;
    this.spawner = spawner;
    ledger = world.ledger;
    dice = new Dice(seed);
    contacts = new Contacts(world, dice);
  }

  /** Some reference that this player may use now. */
  abstract Contact pick();

  /** Takes the next step of a walk. */
  abstract void step(int fuel);

  /** Enters a call that must complete, and runs the callback on this player's thread. */
  abstract <T> void expect(Object call, Future<T> result, BiConsumer<T, Throwable> callback);

  /** Passes a walk on. */
  final void carryOn(int fuel) {
    switch (dice.below(100)) {
      case 0, 1, 2, 3, 4, 5 -> ask(pick(), fuel);
      case 6 -> getOrSpawn(fuel);
      case 7 -> lookup(fuel);
      case 8, 9 -> burst(spawn(), fuel);
      case 10 -> write(dice.oneIn(2) ? spawn() : pick(), fuel);
      default -> tell(pick(), fuel);
    }
  }

  final Contact spawn() {
    Placement placement =
        dice.oneIn(4) ? Placement.SPREAD : dice.oneIn(2) ? Placement.LOCAL : Placement.AUTO;
    return contacts.add(spawn(Traits.random(dice, world.models), placement));
  }

  /** Spawns a child that is not among the contacts. */
  final Contact spawn(Traits traits, Placement placement) {
    List<ActorRef<Message>> refs = List.of();
    if (!contacts.isEmpty() && dice.oneIn(5)) {
      refs = pickRefs(dice.between(1, 3));
      ledger.count(Feature.ARGUMENT_WITH_REFERENCES);
    }
    Life life = new Life(Life.Kind.SPAWNED, traits.capacity());
    World same = world; // a restart keeps the factory, which must not keep this player's references
    ActorRef<Message> child =
        spawner.spawn(
            traits.options().setPlacement(placement),
            birth -> Verticles.of(same, birth),
            new Birth(life, null, traits, dice.seed(), refs));
    world.census.enter(life, child);
    return new Contact(child, life);
  }

  final void tell(Contact target, int fuel) {
    target.ref().tell(compose(letterTo(target, fuel)));
  }

  final Letter letterTo(Contact target, int fuel) {
    long age = target.ageMillis();
    if (target.life() != me.life && (age == 0 || age > OLD_MILLIS)) {
      ledger.count(age == 0 ? Feature.ALONG_YOUNG_REFERENCE : Feature.ALONG_OLD_REFERENCE);
    }
    return world.post.send(me, target.life(), null, fuel);
  }

  final Message compose(Letter letter) {
    int shape = dice.below(5);
    if (shape < 2) {
      ledger.count(Feature.NO_REFERENCE);
      return new Message.Bare(letter);
    } else if (shape < 4) {
      ledger.count(Feature.ONE_REFERENCE);
      return new Message.One(letter, pick().ref());
    }
    ledger.count(Feature.SEVERAL_REFERENCES);
    return new Message.Several(letter, pickRefs(dice.between(2, 3)));
  }

  private List<ActorRef<Message>> pickRefs(int count) {
    List<ActorRef<Message>> refs = new ArrayList<>();
    while (refs.size() < count) {
      refs.add(pick().ref());
    }
    return refs;
  }

  /** Fills a mailbox, so that messages overflow it or wait behind one that fails. */
  private void burst(Contact target, int fuel) {
    for (int i = dice.between(2, 6); i > 0; i--) {
      tell(target, 0);
    }
    tell(target, fuel);
  }

  /** The question takes half of the fuel, and the walk goes on here with the rest. */
  final Future<Message> ask(Contact target, int fuel) {
    Inquiry inquiry = new Inquiry(ledger, me);
    Letter letter = letterTo(target, fuel / 2);
    Future<Message> result =
        target.ref().ask(replyTo -> new Message.Question(letter, inquiry, replyTo));
    expect(
        inquiry,
        result,
        (answer, failure) -> {
          inquiry.completed(answer, failure);
          if (answer != null) {
            world.post.arrived(answer, me.life);
            if (!me.isEnding()) {
              answer.refs().forEach(contacts::add);
            }
            ledger.count(answer.refs().isEmpty() ? Feature.ANSWER : Feature.ANSWER_WITH_REFERENCES);
            world.post.handled(answer.letter());
          }
          step(fuel / 2);
        });
    return result;
  }

  private void write(Contact target, int fuel) {
    Life life = target.life();
    WriteStream<Message> stream = target.ref().writeStream();
    for (int left = dice.below(5); left >= 0; left--) {
      Letter letter = letterTo(target, left == 0 ? fuel : 0);
      Call call = new Call("write()", me);
      expect(
          call,
          stream.write(compose(letter)),
          (written, failure) -> {
            ledger.count(failure == null ? Feature.WRITE : Feature.WRITE_FAILED);
            ledger.check(failure != null || letter.handled, letter, "was confirmed unhandled");
            checkFailure(
                call,
                failure,
                failure instanceof NoReplyException
                    && (life.isLeaving() || (life.capacity > 0 && !letter.handled)));
          });
    }
    if (life.kind == Life.Kind.ROOT || !dice.oneIn(4)) {
      expect(new Call("end()", me), stream.end(), (ended, failure) -> {});
    }
  }

  private void getOrSpawn(int fuel) {
    String type = dice.among(world.keyedTypes);
    Call call = new Call("getOrSpawn()", me);
    expect(
        call,
        world.system.<Message>getOrSpawn(type, type + "-" + dice.below(KEYS_PER_TYPE)),
        (found, failure) -> {
          checkFailure(call, failure, false);
          if (found != null && !me.isEnding()) {
            ledger.count(Feature.GET_OR_SPAWN);
            tell(contacts.add(new Contact(found, world.census.enterKeyed(found))), fuel);
          }
        });
  }

  private void lookup(int fuel) {
    Names.Name name = world.names.any(dice);
    if (name == null) {
      tell(pick(), fuel);
      return;
    }
    Call call = new Call("lookup()", me);
    expect(
        call,
        world.system.<Message>lookup(name.text),
        (found, failure) -> {
          checkFailure(call, failure, name.mayBeFree());
          if (found != null && !me.isEnding()) {
            ledger.count(Feature.LOOKUP);
            ledger.check(world.census.of(found) == name.actor, call, "found another actor");
            tell(contacts.add(found), fuel);
          } else if (found != null) {
            contacts.release(found); // outside code's, if the actor had stopped before the answer
          }
        });
  }

  /** The player must not end before the result, or nobody would know whether the name is taken. */
  final Future<Void> register() {
    Contact target = pick();
    Names.Name name = world.names.next(target.life());
    Call call = new Call("register()", me);
    Future<Void> result = world.system.register(name.text, target.ref());
    expect(
        call,
        result,
        (registered, failure) -> {
          checkFailure(call, failure, false);
          ledger.count(Feature.REGISTER);
          world.names.add(name);
        });
    return result;
  }

  /** Takes a reference that some actor has shared, if one waits, and sends it or along it. */
  final boolean useShared(Feature feature) {
    ActorRef<Message> ref = world.shared.poll();
    if (ref == null) {
      return false;
    }
    ledger.count(feature);
    Contact shared = new Contact(ref, world.census.of(ref));
    if (dice.oneIn(2)) {
      tell(shared, 0);
    } else {
      Contact target = pick();
      target.ref().tell(new Message.One(letterTo(target, 0), ref));
    }
    contacts.drop(shared); // an actor that kept it could keep itself alive
    return true;
  }

  final void checkFailure(Call call, Throwable failure, boolean excused) {
    if (failure != null && !excused && !me.isEnding()) {
      ledger.fail(call + " failed with " + failure, failure);
    }
  }
}
