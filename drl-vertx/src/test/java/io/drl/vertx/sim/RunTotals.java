package io.drl.vertx.sim;

/** What happened over a number of runs, to show that they exercised something. */
final class RunTotals {
  long messages;
  long deferred;
  long listed;
  long moved;
  long deferredMessages;
  long restarts;
  long slowStops;
  long timeouts;
  long collected;
  long verdicts;
  long localGarbage;
  long asksGivenUp;
  long frames;
  long gossip;
  long purges;
  long outcasts;
  long noticesCounted;
  long noticesKept;
  long keysSpawned;
  long keysReleased;
  long entriesLost;
  long merges;

  /**
   * Second actors for a key, on nodes that had not heard of each other, and those that a repair
   * then stopped.
   */
  long keysDoubled;

  long keysGivenUp;

  long ticks;
  long tickersGivenUp;
  long watchesGivenUp;
  long trialMessages;
  long decisionsPassedOn;

  /** Requests that found their key held back for a trial. */
  long requestsHeldBack;

  /** How often a request found its key's actor on the way out. */
  long keyWaits;

  // Key references.
  long keyedMessages;
  long keyedReturned;
  long keyedPassedOn;
  long keyedRefused;
  long keyedActors;
  long keyedMoved;
  long keyedGaveWay;
  long shardMessages;

  long freed() {
    return collected + keysReleased + tickersGivenUp + watchesGivenUp;
  }

  @Override
  public String toString() {
    return keyedMessages > 0 ? ofShards() : ofCollection();
  }

  private String ofShards() {
    return ("%,d messages to keys (%,d returned, %,d left to a successor, %,d refused), %,d actors (%,d handed off, %,d gave way),"
            + " %,d messages about shards, %,d frames, %,d nodes put out")
        .formatted(
            keyedMessages,
            keyedReturned,
            keyedPassedOn,
            keyedRefused,
            keyedActors,
            keyedMoved,
            keyedGaveWay,
            shardMessages,
            frames,
            outcasts);
  }

  private String ofCollection() {
    return ("%,d messages (%,d deferred), %,d deferred refobs (%,d listed),"
            + " %,d actors collected (%,d verdicts, %,d found locally), %,d asks failed early, %,d frames,"
            + " %,d pieces of gossip, %,d purges, %,d nodes put out, %,d notices counted and %,d kept,"
            + " %,d keys (%,d released), %,d waits for a key (%,d held back), %,d ticks,"
            + " %,d tickers and %,d watches given up, %,d messages of trials (%,d decisions passed on),"
            + " %,d restarts, %,d slow stops, %,d timeouts, %,d map entries lost, %,d merges,"
            + " %,d keys doubled and %,d given up")
        .formatted(
            messages,
            deferredMessages,
            deferred,
            listed,
            collected,
            verdicts,
            localGarbage,
            asksGivenUp,
            frames,
            gossip,
            purges,
            outcasts,
            noticesCounted,
            noticesKept,
            keysSpawned,
            keysReleased,
            keyWaits,
            requestsHeldBack,
            ticks,
            tickersGivenUp,
            watchesGivenUp,
            trialMessages,
            decisionsPassedOn,
            restarts,
            slowStops,
            timeouts,
            entriesLost,
            merges,
            keysDoubled,
            keysGivenUp);
  }
}
