package io.drl.vertx.graph;

import io.drl.vertx.NoReplyException;

/** Follows the reply reference of one ask, to check how the ask ends. Thread-safe. */
final class Inquiry {
  final Instance asker;
  private final Ledger ledger;

  /** Who must answer. Null while the question travels, and may yet become a dead letter. */
  private Instance holder;

  /** The letter of the answer, or the exception given to {@code fail()}. */
  private Object outcome;

  private boolean abandoned;
  private boolean failedOnItsWay;

  Inquiry(Ledger ledger, Instance asker) {
    this.ledger = ledger;
    this.asker = asker;
  }

  synchronized void takenBy(Instance receiver) {
    ledger.check(!failedOnItsWay, this, "failed while its question was on its way");
    holder = receiver;
  }

  synchronized void passedOn() {
    holder = null;
  }

  synchronized void abandoned() {
    abandoned = true;
  }

  synchronized void answeredWith(Object letterOrFailure) {
    outcome = letterOrFailure;
  }

  synchronized void completed(Message answer, Throwable failure) {
    if (failure instanceof NoReplyException) {
      ledger.count(Feature.NO_REPLY);
      if (!asker.isEnding()) {
        failedOnItsWay = holder == null;
        if (outcome != null || !(failedOnItsWay || abandoned || holder.isEnding())) {
          ledger.fail(this + " failed though it was answered, or still could be", failure);
        }
      }
    } else if (!(failure == null ? answer.letter() : failure).equals(outcome)) {
      ledger.fail(this + " ended with something other than " + outcome, failure);
    }
  }

  @Override
  public String toString() {
    return "An ask of " + asker;
  }
}
