package io.drl.vertx.sim;

/** What happened over a number of runs, to show that they exercised something. */
final class RunTotals {
  long messages;
  long collected;
  long verdicts;
  long asksGivenUp;
  long frames;
  long gossip;
  long purges;
  long outcasts;

  @Override
  public String toString() {
    return ("%,d messages, %,d actors collected (%,d verdicts), %,d asks failed early, %,d frames,"
            + " %,d pieces of gossip, %,d purges, %,d nodes put out")
        .formatted(messages, collected, verdicts, asksGivenUp, frames, gossip, purges, outcasts);
  }
}
