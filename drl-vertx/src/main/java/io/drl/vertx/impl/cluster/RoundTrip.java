package io.drl.vertx.impl.cluster;

/**
 * The time from a frame to its acknowledgement, smoothed as TCP does it, and the wait before a
 * repeat that follows from it. Times are milliseconds. Owned by the member's thread.
 */
final class RoundTrip {
  private final Settings settings;
  private double mean = -1;
  private double deviation;
  private long timeout;

  RoundTrip(Settings settings) {
    this.settings = settings;
    timeout = settings.retransmitAfter();
  }

  long timeout() {
    return timeout;
  }

  /** A frame that was transmitted once has been acknowledged. */
  void measured(long millis) {
    deviation = mean < 0 ? millis / 2.0 : 0.75 * deviation + 0.25 * Math.abs(mean - millis);
    mean = mean < 0 ? millis : 0.875 * mean + 0.125 * millis;
    long estimate = (long) (mean + Math.max(4 * deviation, mean / 4 + settings.ackDelay()));
    timeout = Math.max(settings.retransmitAfter(), Math.min(estimate, longest()));
  }

  /**
   * A repeated frame has been acknowledged, so long after its first transmission. The link may have
   * lost it or become that slow, and only a frame that is given the time can tell which.
   */
  void atMost(long millis) {
    timeout = Math.max(timeout, Math.min(Math.min(millis + millis / 4, 4 * timeout), longest()));
  }

  /** After a pause of the peer, one sample must not put off the repeats for as long again. */
  private long longest() {
    return Math.max(settings.patience(), 10 * settings.retransmitAfter());
  }
}
