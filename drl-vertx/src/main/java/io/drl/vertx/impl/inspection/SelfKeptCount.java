package io.drl.vertx.impl.inspection;

import io.drl.vertx.impl.host.LastingHook;
import java.util.Set;

/**
 * What one look found among the actors of a class.
 *
 * @param candidates at most how many have a lasting hook
 * @param atLeast how many of those nothing else keeps
 * @param accountedFor at most how many, with all that are in doubt. While those are few it is the
 *     candidates, since a pool that is let go all at once has not grown.
 * @param hooks what keeps those that nothing else does
 * @param restMillis the pause that makes the look's cost a small share of the time
 */
record SelfKeptCount(
    long candidates, long atLeast, long accountedFor, Set<LastingHook> hooks, long restMillis) {
  /** So many, since a level class is sampled for as long as it lives. */
  private static final double DEVIATIONS = 4;

  /** Scales up the hits in a sample, to the low end of their Wilson interval. */
  static long low(int hits, int sample, int population) {
    if (sample == population) {
      return hits;
    }
    double square = DEVIATIONS * DEVIATIONS;
    double spread = DEVIATIONS * Math.sqrt((double) hits * (sample - hits) / sample + square / 4);
    return Math.max(hits, (long) (population * (hits + square / 2 - spread) / (sample + square)));
  }

  static long high(int hits, int sample, int population) {
    return population - low(sample - hits, sample, population);
  }
}
