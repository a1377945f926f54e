package io.drl.vertx.graph;

/** The entry for one message, which travels in it. No record, so that it is passed as it is. */
final class Letter {
  final Instance sender;
  final Life target;

  /** The ask that it answers, if any. */
  final Inquiry answers;

  /** How many more messages its walk may take. */
  final int fuel;

  /** Its place among the letters to its target, and how often that had failed by then. */
  final int number;

  final int failuresOfTarget;

  volatile boolean handled;

  Letter(Instance sender, Life target, Inquiry answers, int fuel) {
    this.sender = sender;
    this.target = target;
    this.answers = answers;
    this.fuel = fuel;
    number = target.nextLetter();
    failuresOfTarget = target.failures();
  }

  @Override
  public String toString() {
    return "%s %d from %s to %s"
        .formatted(answers == null ? "Message" : "Answer", number, sender, target);
  }
}
