package io.drl.vertx.sim;

import io.drl.vertx.codecs.Envelope.App;
import io.drl.vertx.codecs.LossCause;
import io.drl.vertx.codecs.Payload;
import io.drl.vertx.codecs.Refob;
import io.drl.vertx.impl.protocol.Owned;
import io.drl.vertx.sim.Letter.Stage;
import io.drl.vertx.sim.Violation.Kind;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;

/**
 * Sees every actor, refob and message, and throws a {@link Violation} when a promise is broken. It
 * reads no facts, except to find leftovers at the end.
 */
final class Oracle {
  private final World world;
  private final List<Letter> letters = new ArrayList<>();
  private final List<Letter> underWay = new ArrayList<>();
  private final ArrayDeque<Actor> frontier = new ArrayDeque<>();
  private int search;

  /** Whether a fault has happened after which a running node may be fenced. */
  boolean suspicionAllowed;

  Oracle(World world) {
    this.world = world;
  }

  // ---- Messages

  Payload sent(Letter letter) {
    world.tally.messages++;
    letters.add(letter);
    if (!letter.sender.node.hasFenced(letter.target.node)) {
      underWay.add(letter);
    }
    return new Payload(ByteBuffer.allocate(Integer.BYTES).putInt(letters.size() - 1).array());
  }

  void delivered(App app) {
    Letter letter = letter(app);
    if (!app.via().equals(letter.via) || !app.carried().equals(letter.carried)) {
      throw new Violation(Kind.DELIVERY, letter + " came as " + app);
    }
    if (letter.stage != Stage.ON_LINK || letter.target.node.hasFenced(letter.sender.node)) {
      throw new Violation(Kind.DELIVERY, letter + " came twice, or from a fenced node");
    }
    letter.stage = Stage.ON_LOOP;
  }

  void givenBack(App app) {
    Letter letter = letter(app);
    if (letter.stage != Stage.ON_LINK) {
      throw new Violation(Kind.DELIVERY, letter + " was given back when " + letter.stage);
    }
    letter.stage = Stage.GIVEN_BACK;
    underWay.remove(letter);
  }

  Letter arrived(App app) {
    Letter letter = letter(app);
    Letter previous = letter.previous;
    while (previous != null && previous.stage == Stage.GIVEN_BACK) {
      previous = previous.previous;
    }
    if (!world.reordered && previous != null && previous.stage != Stage.ARRIVED) {
      throw new Violation(Kind.DELIVERY, letter + " overtook " + previous);
    }
    if (letter.target.collected && !letter.via.isReply()) {
      throw new Violation(Kind.UNSAFE, letter + " reached a collected actor");
    }
    letter.stage = Stage.ARRIVED;
    underWay.remove(letter);
    return letter;
  }

  void acquired(Actor owner, Refob refob) {
    Actor target = world.actor(refob.target());
    if (target.collected && !refob.isReply() && areLinked(owner.node, target.node)) {
      throw new Violation(Kind.UNSAFE, owner + " got a refob to the collected " + target);
    }
  }

  // ---- Safety

  void collecting(Actor actor) {
    world.trace(actor, "is collected", "");
    world.tally.collected++;
    markLive(false);
    if (actor.reachedIn == search) {
      throw new Violation(Kind.UNSAFE, actor + " was collected but can still get a message");
    }
  }

  void givingUp(Actor asker, long ask) {
    world.tally.asksGivenUp++;
    for (Node node : world.running) {
      for (Actor owner : node.living) {
        for (Owned each : owner.refs) {
          if (answers(each.refob(), asker, ask) && areLinked(node, asker.node)) {
            throw new Violation(Kind.UNSAFE, asker + " gave up an ask that " + owner + " holds");
          }
        }
      }
    }
    for (Letter letter : underWay) {
      if (canArrive(letter)
          && (answers(letter.via, asker, ask)
              || letter.carried.stream()
                  .anyMatch(refob -> answers(refob, asker, ask) && passesOn(letter, asker)))) {
        throw new Violation(Kind.UNSAFE, asker + " gave up an ask despite " + letter);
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
          throw new Violation(Kind.LEAK, actor + " is garbage: " + actor.facts.snapshot());
        }
      }
    }
    for (Letter letter : underWay) {
      if (!letter.sender.node.down && canArrive(letter)) {
        throw new Violation(Kind.DELIVERY, letter + " never arrived");
      }
    }
  }

  void checkNoAsks() {
    for (Node node : world.running) {
      for (Actor actor : node.living) {
        if (!actor.pendingAsks.isEmpty()) {
          throw new Violation(Kind.LEAK, "a hopeless ask waits: " + actor.facts.snapshot());
        }
      }
    }
  }

  void checkNoResidue() {
    for (Node node : world.running) {
      for (Actor actor : node.living) {
        if (actor.facts.size() != 0) {
          throw new Violation(Kind.RESIDUE, "facts are left: " + actor.facts.snapshot());
        }
      }
      if (!node.detector.isEmpty()) {
        throw new Violation(Kind.RESIDUE, "the aggregator of " + node + " is not empty");
      }
    }
  }

  /**
   * Marks the actors that can still get a message.
   *
   * @param alongReplies whether to follow reply refobs, which may keep an asker after its ask is
   *     over but cannot wake it
   */
  private void markLive(boolean alongReplies) {
    search++;
    for (Node node : world.running) {
      for (Actor actor : node.living) {
        if (actor.isAwake()) {
          reach(actor);
        }
      }
    }
    for (Letter letter : underWay) {
      if (canArrive(letter) && wakes(letter)) {
        reach(letter.target);
        for (Refob refob : letter.carried) {
          Actor target = world.actor(refob.target());
          if (!refob.isReply() && passesOn(letter, target)) {
            reach(target);
          }
        }
      }
    }
    while (!frontier.isEmpty()) {
      Actor owner = frontier.remove();
      for (Owned each : owner.refs) {
        Actor target = world.actor(each.refob().target());
        if (target.reachedIn != search
            && (alongReplies || !each.refob().isReply())
            && areLinked(owner.node, target.node)) {
          reach(target);
        }
      }
    }
  }

  private void reach(Actor actor) {
    if (actor.reachedIn != search && !actor.stopped && !actor.node.down) {
      actor.reachedIn = search;
      frontier.add(actor);
    }
  }

  private static boolean wakes(Letter letter) {
    return !letter.target.stopped
        && (!letter.via.isReply() || letter.target.pendingAsks.contains(letter.via.ask()));
  }

  private static boolean canArrive(Letter letter) {
    Node to = letter.target.node;
    return !to.down && (letter.stage == Stage.ON_LOOP || !to.hasFenced(letter.sender.node));
  }

  /**
   * Whether a refob in the letter must count as a way to its target. If the target's node has
   * fenced the sender, the letter may yet be refused; {@link #acquired} checks the case that it is
   * not.
   */
  private static boolean passesOn(Letter letter, Actor target) {
    return areLinked(letter.target.node, target.node)
        && (letter.stage == Stage.ON_LOOP || !target.node.hasFenced(letter.sender.node));
  }

  private static boolean areLinked(Node one, Node other) {
    return one == other || !(one.hasFenced(other) || other.hasFenced(one));
  }

  private static boolean answers(Refob refob, Actor asker, long ask) {
    return refob.ask() == ask && refob.target().equals(asker.address);
  }

  private Letter letter(App app) {
    return letters.get(ByteBuffer.wrap(((Payload) app.payload()).bytes()).getInt());
  }
}
