package io.drl.vertx.sim;

import io.drl.vertx.codecs.Envelope.App;
import io.drl.vertx.codecs.LossCause;
import io.drl.vertx.codecs.Payload;
import io.drl.vertx.impl.protocol.KnowledgeSet;
import io.drl.vertx.impl.protocol.OwnedRefob;
import io.drl.vertx.sim.MessageRecord.Stage;
import io.drl.vertx.sim.Violation.Kind;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/**
 * Sees every actor, refob and message, and throws a {@link Violation} when a promise is broken. It
 * reads no facts, except to find leftovers at the end.
 */
final class Oracle {
  private final World world;
  private final List<MessageRecord> records = new ArrayList<>();
  private final List<MessageRecord> underWay = new ArrayList<>();
  private final ArrayDeque<Actor> frontier = new ArrayDeque<>();
  private int search;

  /** Whether a fault has happened after which a running node may be fenced. */
  boolean suspicionAllowed;

  Oracle(World world) {
    this.world = world;
  }

  // ---- Messages

  Payload sent(MessageRecord record) {
    world.totals.messages++;
    records.add(record);
    if (!record.sender.node.hasFenced(record.target.node)) {
      underWay.add(record);
    }
    return new Payload(ByteBuffer.allocate(Integer.BYTES).putInt(records.size() - 1).array());
  }

  void posted(App app) {
    if (app.payload() instanceof Payload) {
      record(app.payload()).envelope = app;
    }
  }

  void delivered(App app) {
    MessageRecord record = record(app.payload());
    if (!app.via().equals(record.envelope.via())
        || !app.carried().equals(record.envelope.carried())) {
      throw new Violation(Kind.DELIVERY, record + " came as " + app);
    }
    if (record.stage != Stage.ON_LINK || record.target.node.hasFenced(record.sender.node)) {
      throw new Violation(Kind.DELIVERY, record + " came twice, or from a fenced node");
    }
    record.stage = Stage.ON_LOOP;
  }

  void givenBack(App app) {
    MessageRecord record = record(app.payload());
    if (record.stage != Stage.ON_LINK) {
      throw new Violation(Kind.DELIVERY, record + " was given back when " + record.stage);
    }
    record.stage = Stage.GIVEN_BACK;
    underWay.remove(record);
  }

  void deadLetter(App app) {
    record(app.payload()).reported = true;
  }

  /** Returns null for the notice of a watch. */
  MessageRecord arrived(Object payload) {
    if (!(payload instanceof Payload)) {
      return null;
    }
    MessageRecord record = record(payload);
    MessageRecord previous = record.previous;
    while (previous != null && previous.stage == Stage.GIVEN_BACK) {
      previous = previous.previous;
    }
    if (!world.reordered && previous != null && previous.stage != Stage.ARRIVED) {
      throw new Violation(Kind.DELIVERY, record + " overtook " + previous);
    }
    if (record.target.collected && record.ask == 0) {
      throw new Violation(Kind.UNSAFE, record + " reached a collected actor");
    }
    record.stage = Stage.ARRIVED;
    underWay.remove(record);
    return record;
  }

  void acquired(Actor owner, Ref copy) {
    Actor target = copy.actor;
    if (target.collected && !copy.isReply() && areLinked(owner.node, target.node)) {
      throw new Violation(Kind.UNSAFE, owner + " got a refob to the collected " + target);
    }
  }

  void keeping(Actor owner, Ref copy) {
    for (Ref each : owner.refs) {
      if (each.actor == copy.actor
          && each.refob() != copy.refob()
          && each.refob() != null
          && copy.refob() != null
          && !each.isReply()
          && !copy.isReply()) {
        throw new Violation(Kind.LEFTOVER, owner + " has two refobs to " + copy.actor);
      }
    }
  }

  // ---- Safety

  void settled(Actor actor) {
    if (actor.isIdle() && !actor.stopped && actor.isAwake()) {
      throw new Violation(Kind.UNSAFE, actor + " is idle, but its code can still run");
    }
  }

  void collecting(Actor actor) {
    world.trace(actor, "is collected", "");
    world.totals.collected++;
    markLive(false);
    if (actor.reachedIn == search) {
      throw new Violation(Kind.UNSAFE, actor + " was collected but can still get a message");
    }
    world.watchOracle.collecting(actor);
  }

  void foundGarbage(Actor actor) {
    world.totals.localGarbage++;
    markLive(false);
    if (actor.reachedIn == search) {
      throw new Violation(Kind.UNSAFE, actor + " was found but can still get a message");
    }
  }

  void givingUp(Actor asker, long ask) {
    world.totals.asksGivenUp++;
    for (Node node : world.running) {
      for (Actor owner : node.living) {
        if ((holdsAnswer(owner.refs, asker, ask) || holdsAnswer(owner.hidden, asker, ask))
            && areLinked(node, asker.node)
            && (owner.life == null || !owner.life.hasLeft())) {
          throw new Violation(Kind.UNSAFE, asker + " gave up an ask that " + owner + " holds");
        }
      }
    }
    for (MessageRecord record : underWay) {
      if (canArrive(record)
          && ((record.ask == ask && record.target == asker)
              || (holdsAnswer(record.carried.copies(), asker, ask) && passesOn(record, asker)))) {
        throw new Violation(Kind.UNSAFE, asker + " gave up an ask despite " + record);
      }
    }
  }

  void lost(Node observer, Node lost, LossCause cause) {
    world.trace(observer, "has lost", lost);
    boolean over = lost.down || lost.closing;
    boolean claimsProof = cause == LossCause.CLOSED || cause == LossCause.RESTARTED;
    if (!over && (claimsProof || !suspicionAllowed)) {
      throw new Violation(Kind.MEMBERSHIP, observer + " took " + lost + " for " + cause);
    }
  }

  // ---- Liveness, once the world has settled

  void checkNoGarbage() {
    markLive(true);
    for (Node node : world.running) {
      for (Actor actor : node.living) {
        if (actor.reachedIn != search) {
          throw new Violation(Kind.LEAK, actor + " is garbage: " + describe(actor));
        }
      }
    }
    for (MessageRecord record : underWay) {
      if (!record.sender.node.down && canArrive(record)) {
        throw new Violation(Kind.DELIVERY, record + " never arrived");
      }
    }
  }

  /** Only a crash may swallow a message, and all credit comes back over a link that lasts. */
  void checkAccounts() {
    for (MessageRecord record : records) {
      if (record.stage == Stage.ON_LINK
          && !record.reported
          && !hasCrashed(record.sender.node)
          && !hasCrashed(record.target.node)) {
        throw new Violation(Kind.DELIVERY, record + " vanished");
      }
    }
    for (Node node : world.running) {
      for (Node other : world.running) {
        if (areLinked(node, other) && node.uncredited.getOrDefault(other.incarnation, 0L) != 0) {
          throw new Violation(
              Kind.LEFTOVER, other + " owes " + node + " credit: " + node.uncredited);
        }
      }
    }
  }

  private static boolean hasCrashed(Node node) {
    return node.down && !node.left;
  }

  void checkNoAsks() {
    for (Node node : world.running) {
      for (Actor actor : node.living) {
        if (!actor.pendingAsks.isEmpty()) {
          throw new Violation(Kind.LEAK, "a hopeless ask waits: " + describe(actor));
        }
      }
    }
  }

  void checkNoLeftovers() {
    for (Node node : world.running) {
      for (Actor actor : node.living) {
        if (actor.facts.size() != 0
            || (actor.life != null && !actor.life.instance().pins.isEmpty())) {
          throw new Violation(Kind.LEFTOVER, "facts are left: " + describe(actor));
        }
      }
      for (Actor actor : node.everyActor) {
        if (actor.facts.hasDeferred()) {
          throw new Violation(Kind.LEFTOVER, actor + " still counts deferred refobs");
        }
        if (actor.stopped && actor.loop.failed.contains(actor.address())) {
          throw new Violation(Kind.LEFTOVER, "a failure is remembered: " + describe(actor));
        }
      }
      for (Verticle each : node.everyVerticle) {
        if (each.started && each.undeployed != each.stopCalled) {
          throw new Violation(Kind.LIFE, each + " was not both stopped and undeployed");
        }
      }
      if (!node.detector.isEmpty()) {
        throw new Violation(Kind.LEFTOVER, "the aggregator of " + node + " is not empty");
      }
    }
  }

  boolean isMarked(Actor actor) {
    return actor.reachedIn == search;
  }

  void markLive(boolean alongReplies) {
    markLive(alongReplies, node -> true, List.of());
  }

  /**
   * Marks the actors that can still get a message.
   *
   * @param alongReplies whether to follow reply refobs, which may keep an asker after its ask is
   *     over but cannot wake it
   * @param weakHoldsCount the nodes whose weak holds count as ways to their actors
   * @param kept further actors to begin with
   */
  void markLive(boolean alongReplies, Predicate<Node> weakHoldsCount, List<Actor> kept) {
    search++;
    kept.forEach(this::reach);
    for (Node node : world.running) {
      for (KeyEntry key : node.holder.keys) {
        if (!key.held.isReleased() && (!key.lingered || weakHoldsCount.test(node))) {
          reach(key.actor);
        }
      }
      for (Actor actor : node.living) {
        if (actor.isAwake() && actor.reachedIn != search) {
          actor.reachedIn = search;
          frontier.add(actor);
        } else if (!actor.tickers.isEmpty() && weakHoldsCount.test(node)) {
          reach(actor);
        }
      }
      for (Watch watch : node.openWatches) {
        if (watch.isOwed() || (watch.spansNodes() && weakHoldsCount.test(node))) {
          reach(watch.watcher);
        }
      }
    }
    for (MessageRecord record : underWay) {
      if (canArrive(record) && wakes(record)) {
        reach(record.target);
        for (Ref copy : record.carried.copies()) {
          if (!copy.isReply() && passesOn(record, copy.actor)) {
            reach(copy.actor);
          }
        }
      }
    }
    while (!frontier.isEmpty()) {
      Actor owner = frontier.remove();
      follow(owner, owner.refs, alongReplies);
      follow(owner, owner.hidden, alongReplies);
      for (Watch watch : owner.watchedBy) {
        if (areLinked(owner.node, watch.watcher.node)) {
          reach(watch.watcher);
        }
      }
    }
  }

  private void follow(Actor owner, List<Ref> copies, boolean alongReplies) {
    for (Ref each : copies) {
      Actor target = each.actor;
      if (target.reachedIn != search
          && (alongReplies || !each.isReply())
          && areLinked(owner.node, target.node)) {
        reach(target);
      }
    }
  }

  private void reach(Actor actor) {
    if (actor.reachedIn != search && !actor.stopped && !actor.node.down) {
      actor.reachedIn = search;
      frontier.add(actor);
    }
  }

  private static boolean wakes(MessageRecord record) {
    return record.ask == 0
        ? !record.target.stopped
        : record.target.pendingAsks.containsKey(record.ask);
  }

  private static boolean canArrive(MessageRecord record) {
    Node to = record.target.node;
    return !to.down && (record.stage == Stage.ON_LOOP || !to.hasFenced(record.sender.node));
  }

  /**
   * Whether a refob in the message must count as a way to its target. If the target's node has
   * fenced the sender, the message may yet be refused; {@link #acquired} checks the case that it is
   * not.
   */
  private static boolean passesOn(MessageRecord record, Actor target) {
    return areLinked(record.target.node, target.node)
        && (record.stage == Stage.ON_LOOP || !target.node.hasFenced(record.sender.node));
  }

  static boolean areLinked(Node one, Node other) {
    return one == other || !(one.hasFenced(other) || other.hasFenced(one));
  }

  private static boolean holdsAnswer(List<Ref> copies, Actor asker, long ask) {
    for (Ref each : copies) {
      if (each.askId() == ask && each.actor == asker) {
        return true;
      }
    }
    return false;
  }

  static String describe(Actor actor) {
    KnowledgeSet facts = actor.facts;
    return actor
        + " with "
        + facts.inbound()
        + " and "
        + facts.owned().stream().map(OwnedRefob::outbound).toList();
  }

  private MessageRecord record(Object payload) {
    return records.get(ByteBuffer.wrap(((Payload) payload).bytes()).getInt());
  }
}
