package io.drl.vertx.graph;

import io.drl.vertx.DeadLetter;
import io.drl.vertx.StopCause;
import java.util.concurrent.atomic.LongAdder;

/**
 * Checks that each message is handled once and in order, or has a reason not to be. Thread-safe.
 */
final class Post {
  private final Ledger ledger;
  private final LongAdder sent = new LongAdder();
  private final LongAdder handled = new LongAdder();
  private final LongAdder dead = new LongAdder();

  Post(Ledger ledger) {
    this.ledger = ledger;
  }

  /** Enters a message that is about to be sent. */
  Letter send(Instance sender, Life target, Inquiry answers, int fuel) {
    Letter letter = new Letter(sender, target, answers, fuel);
    ledger.open(letter);
    sent.increment();
    ledger.count(sender.origin);
    if (sender.life.kind == Life.Kind.ROOT) {
      ledger.count(Feature.FROM_ROOT);
    }
    return letter;
  }

  /** The receiver has the message. The letter stays open until {@link #handled}. */
  void arrived(Message message, Life receiver) {
    Letter letter = message.letter();
    Life sender = letter.sender.life;
    ledger.check(!letter.handled, letter, "was handled twice");
    letter.handled = true;
    ledger.check(letter.target == receiver, letter, "reached another actor");
    ledger.check(!receiver.isCollected(), letter, "was handled by a collected actor");
    if (letter.answers != null) {
      return; // it may overtake the messages that wait
    }
    ledger.check(receiver.isInOrder(sender, letter.number), letter, "was overtaken by a later one");
    if (sender.loop != null && receiver.loop != null) {
      ledger.count(
          sender.loop.equals(receiver.loop) ? Feature.WITHIN_A_LOOP : Feature.BETWEEN_LOOPS);
    }
    if (receiver.kind == Life.Kind.ROOT) {
      ledger.count(Feature.TO_ROOT);
    }
    if (letter.failuresOfTarget < receiver.failures() && !message.refs().isEmpty()) {
      ledger.count(Feature.RESTART_WITH_REFERENCES_WAITING);
    }
  }

  void handled(Letter letter) {
    handled.increment();
    ledger.close(letter);
  }

  void undelivered(DeadLetter report) {
    if (!(report.message() instanceof Message message) || message.letter() == null) {
      ledger.fail("A dead letter that nobody sent: " + report, null);
      return;
    }
    Letter letter = message.letter();
    Life target = letter.target;
    boolean overflow = report.reason().contains("mailboxCapacity");
    boolean excused;
    if (letter.answers != null) {
      excused = letter.answers.asker.isEnding();
    } else if (report.reason().contains("restart has replaced")) {
      excused = letter.sender.life == target && letter.sender.ending == StopCause.FAILED;
    } else if (overflow) {
      excused = target.capacity > 0;
    } else {
      excused = target.isLeaving();
    }
    if (!excused || letter.handled) {
      ledger.fail(letter + " must not be a dead letter: " + report.reason(), null);
    }
    ledger.count(overflow ? Feature.OVERFLOW : Feature.DEAD_LETTER);
    dead.increment();
    ledger.close(letter);
  }

  long sent() {
    return sent.sum();
  }

  long dead() {
    return dead.sum();
  }

  long underWay() {
    return sent.sum() - handled.sum() - dead.sum();
  }
}
