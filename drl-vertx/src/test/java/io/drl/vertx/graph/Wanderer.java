package io.drl.vertx.graph;

import io.drl.vertx.ActorRef;
import io.drl.vertx.FailurePolicy;
import io.drl.vertx.Placement;
import io.drl.vertx.StopCause;
import io.vertx.core.Future;
import io.vertx.core.ThreadingModel;
import io.vertx.core.Vertx;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;

/** One instance of an actor that does at random all that an actor can. On that actor's thread. */
final class Wanderer extends Player {
  /** Each further restart would wait twice as long. */
  private static final int MOST_RESTARTS = 3;

  private final Vertx vertx;
  private final Body body;
  private final Traits traits;
  private final String key;
  private final Waits waits;
  private final Watches watches;

  /** Whether {@code start()} or a message is unfinished, so that the next must wait. */
  private boolean occupied = true;

  private int registering;

  private Wanderer(World world, Vertx vertx, Body body, Birth birth, Life life) {
    super(
        world,
        new Instance(life, originOf(birth.traits().model())),
        birth.seed() + life.failures(),
        body.spawner());
    this.vertx = vertx;
    this.body = body;
    traits = birth.traits();
    key = birth.key();
    waits = new Waits(ledger, me);
    watches = new Watches(world, life);
    birth.refs().forEach(contacts::add);
  }

  static Wanderer of(World world, Vertx vertx, Body body, Birth birth) {
    Life life = birth.key() == null ? birth.life() : world.census.enterKeyed(body.self().get());
    return new Wanderer(world, vertx, body, birth, life);
  }

  private static Feature originOf(ThreadingModel model) {
    return switch (model) {
      case WORKER -> Feature.FROM_WORKER;
      case VIRTUAL_THREAD -> Feature.FROM_VIRTUAL_THREAD;
      default -> Feature.FROM_EVENT_LOOP;
    };
  }

  // ---- The verticle's calls

  Future<?> start() {
    world.census.starts(me.life, key);
    if (traits.model() == ThreadingModel.EVENT_LOOP) {
      me.life.loop = Thread.currentThread();
    }
    contacts.checkNoneIsCollected(me);
    if (me.life.kind == Life.Kind.ROOT) {
      world.shared.add(self().ref().share());
    } else if (me.life.failures() > 0 && !contacts.isEmpty()) {
      ledger.count(Feature.RESTART_WITH_REFERENCES_IN_ARGUMENT);
      tell(contacts.any(), 0);
    }
    Future<Void> started = dice.oneIn(100) ? timer(3) : Future.succeededFuture();
    return started.map(ready -> occupied = false);
  }

  void receive(Message message) {
    begin(message);
    try {
      if (traits.model() == ThreadingModel.VIRTUAL_THREAD && dice.oneIn(4)) {
        ledger.count(Feature.AWAIT);
        slowWork(message).await();
      }
      process(message);
    } finally {
      finish(message);
    }
  }

  Future<?> handle(Message message) {
    if (dice.oneIn(2)) {
      receive(message);
      return Future.succeededFuture();
    }
    begin(message);
    ledger.count(Feature.ASYNC_HANDLE);
    return slowWork(message)
        .map(
            done -> {
              try {
                process(message);
              } finally {
                finish(message);
              }
              return null;
            });
  }

  Future<?> stop(StopCause cause) {
    world.census.stopBegins(me, cause);
    waits.ownerStops();
    watches.watcherStops();
    if (cause == StopCause.COLLECTED && dice.oneIn(4)) {
      contacts.root().ifPresent(this::sayLastWords);
    } else if (me.isEnding() && dice.oneIn(3)) {
      return body.hold()
          .apply(timer(10))
          .map(
              later -> {
                ledger.count(Feature.SLOW_STOP);
                contacts.checkNoneIsCollected(me);
                tell(pick(), 0);
                world.census.stopEnds(me.life, key);
                return null;
              });
    }
    world.census.stopEnds(me.life, key);
    return Future.succeededFuture();
  }

  private void sayLastWords(Contact root) {
    ledger.count(Feature.LAST_WORDS);
    root.ref().tell(new Message.Bare(letterTo(root, 0)));
  }

  // ---- One message

  private void begin(Message message) {
    ledger.check(!occupied, me, "got a message before it had finished start() or the last one");
    ledger.check(!me.isEnding(), me, "got a message after it had failed or stopped itself");
    occupied = true;
    if (message instanceof Message.Notice notice) {
      ledger.check(!me.life.isCollected(), me, "got a notice");
      watches.noticed(notice);
      return;
    }
    world.post.arrived(message, me.life);
    if (message instanceof Message.Question question) {
      question.inquiry().takenBy(me);
    }
  }

  private void finish(Message message) {
    occupied = false;
    if (message.letter() != null) {
      world.post.handled(message.letter());
    }
  }

  /** Work that the next message waits for. Only a new child is sure not to wait for this actor. */
  private Future<Void> slowWork(Message message) {
    return fuelOf(message) > 0 && dice.oneIn(2)
        ? ask(spawn(), 0).<Void>mapEmpty().otherwiseEmpty()
        : timer(2);
  }

  private int fuelOf(Message message) {
    return message.letter() == null || world.isWindingDown() ? 0 : message.letter().fuel;
  }

  private void process(Message message) {
    if (me.isEnding()) {
      return;
    }
    message.refs().forEach(contacts::add);
    failSometimes(message);
    int fuel = fuelOf(message);
    if (message instanceof Message.Question question) {
      if (fuel > 0 && dice.oneIn(8)) {
        later(5, () -> reply(question, fuel));
      } else {
        reply(question, fuel);
      }
    } else if (message instanceof Message.Notice) {
      contacts.checkNoneIsCollected(me);
      tell(pick(), 0);
    } else if (fuel > 0 && dice.oneIn(25)) {
      later(30, () -> step(fuel));
    } else {
      step(fuel);
    }
  }

  private void failSometimes(Message message) {
    FailurePolicy policy = traits.policy();
    if (!dice.oneIn(policy == FailurePolicy.RESUME ? 300 : 8)
        || !mayEnd()
        || me.life.failures() == MOST_RESTARTS) {
      return;
    }
    if (message instanceof Message.Question question) {
      question.inquiry().abandoned();
    }
    switch (policy) {
      case RESUME -> ledger.count(Feature.FAILURE_UNDER_RESUME);
      case STOP -> {
        ledger.count(Feature.FAILURE_UNDER_STOP);
        me.ending = StopCause.FAILED;
        me.life.leaving = StopCause.FAILED;
      }
      case RESTART -> {
        ledger.count(Feature.FAILURE_UNDER_RESTART);
        me.ending = StopCause.FAILED;
        me.life.failed();
      }
    }
    throw new PlannedFailure();
  }

  private boolean mayEnd() {
    return me.life.kind != Life.Kind.ROOT && registering == 0 && !world.isWindingDown();
  }

  /** With no fuel it replies at once, since the asker's next message may wait for that. */
  private void reply(Message.Question question, int fuel) {
    Inquiry inquiry = question.inquiry();
    ActorRef<Message> replyTo = question.replyTo();
    int choice = fuel == 0 ? Integer.MAX_VALUE : dice.below(40);
    if (choice < 10) {
      ledger.count(Feature.REPLY_PASSED_ON);
      Contact next = pick();
      inquiry.passedOn();
      next.ref().tell(new Message.Question(letterTo(next, fuel - 1), inquiry, replyTo));
      contacts.drop(replyTo);
      return;
    } else if (choice < 14) {
      ledger.count(Feature.REPLY_FAILED);
      PlannedFailure failure = new PlannedFailure();
      inquiry.answeredWith(failure);
      replyTo.fail(failure);
    } else if (choice < 16) {
      ledger.count(Feature.REPLY_RELEASED);
      inquiry.abandoned();
      replyTo.release();
    } else if (choice == 16) {
      ledger.count(Feature.REPLY_FORGOTTEN);
      inquiry.abandoned();
    } else {
      Letter letter = world.post.send(me, inquiry.asker.life, inquiry, 0);
      inquiry.answeredWith(letter);
      replyTo.tell(compose(letter));
    }
    step(fuel);
  }

  // ---- Moves

  @Override
  void step(int fuel) {
    if (me.isEnding()) {
      return;
    }
    contacts.checkNoneIsCollected(me);
    if (fuel > 0 && !world.isWindingDown()) {
      if (contacts.isEmpty() || dice.oneIn(2)) {
        spawn();
      }
      sideMove();
      carryOn(fuel - 1);
    }
    contacts.dropSome();
    if (dice.oneIn(100) && mayEnd()) {
      ledger.count(Feature.STOP_SELF);
      me.ending = StopCause.STOPPED;
      me.life.leaving = StopCause.STOPPED;
      body.stopSelf().run();
    }
  }

  private void sideMove() {
    switch (dice.below(100)) {
      case 0, 1, 2, 3 -> watch(pick());
      case 4, 5, 6, 7 -> unwatch(pick());
      case 8, 9, 10, 11 -> handOver();
      case 12 -> world.shared.add(pick().ref().share());
      case 13 -> useShared(Feature.SHARED_WITH_ACTOR);
      case 14 -> {
        registering++;
        register().onComplete(done -> registering--);
      }
      case 15, 16, 17 -> brood();
      default -> {}
    }
  }

  private void watch(Contact target) {
    ledger.count(Feature.WATCH);
    Watches.Watch watch = watches.begin(target.life());
    body.watch().accept(target.ref(), cause -> new Message.Notice(watch, cause));
  }

  private void unwatch(Contact target) {
    if (watches.end(target.life())) {
      ledger.count(Feature.UNWATCH);
    }
    body.unwatch().accept(target.ref());
  }

  /** Gives a reference away, so that the copy in the message may be the only one. */
  private void handOver() {
    ledger.count(Feature.HAND_OVER);
    Contact given = contacts.takeAny();
    Contact heir = pick();
    heir.ref().tell(new Message.One(letterTo(heir, 3), given.ref()));
    contacts.release(given.ref());
  }

  /** Stays busy with new children on its own loop, and comes back to them once they are old. */
  private void brood() {
    List<Contact> children = new ArrayList<>();
    for (int i = dice.between(4, 40); i > 0; i--) {
      Contact child = spawn(Traits.PLAIN, Placement.LOCAL);
      if (dice.oneIn(4)) {
        tell(child, 0);
      }
      if (dice.oneIn(2)) {
        contacts.drop(child);
      } else {
        children.add(child);
      }
    }
    later(
        40,
        () -> {
          for (Contact child : children) {
            contacts.add(child);
            if (dice.oneIn(2)) {
              ledger.count(Feature.CHILD_OF_BUSY_SPAWNER_USED);
              tell(child, 0);
            }
          }
          step(1);
        });
  }

  /** Stays awake for up to so long, by a hold or a timer, and then goes on unless it is ending. */
  private void later(int mostMillis, Runnable then) {
    if (dice.oneIn(2)) {
      ledger.count(Feature.HOLD);
      Runnable callback = waits.pause("hold()", then);
      body.hold().apply(timer(mostMillis)).onSuccess(done -> callback.run());
    } else {
      ledger.count(Feature.TIMER);
      Runnable callback = waits.pause("setTimer()", then);
      vertx.setTimer(dice.between(1, mostMillis), id -> callback.run());
    }
  }

  /** A future that keeps only an Actor awake by itself. */
  private Future<Void> timer(int mostMillis) {
    return vertx.timer(dice.between(1, mostMillis));
  }

  @Override
  Contact pick() {
    return contacts.isEmpty() || dice.oneIn(8) ? self() : contacts.any();
  }

  private Contact self() {
    ActorRef<Message> self = body.self().get();
    world.census.enter(me.life, self);
    return new Contact(self, me.life);
  }

  @Override
  <T> void expect(Object call, Future<T> result, BiConsumer<T, Throwable> callback) {
    waits.call(call, result, callback);
  }
}
