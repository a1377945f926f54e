package io.drl.vertx.impl.cluster;

import io.drl.vertx.codecs.Item;
import java.util.ArrayDeque;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/**
 * The sending half of a link: it batches items into numbered frames and repeats those until they
 * are acknowledged. Owned by the member's thread.
 */
final class LinkSender {
  /** The most frames in flight, well below the 1,000 that an event-bus consumer buffers. */
  static final int WINDOW_FRAMES = 256;

  private static final long WINDOW_BYTES = 2 * 1024 * 1024;

  /** Puts one numbered frame on the network. */
  interface Wire {
    void transmit(long sequence, List<Item> items);
  }

  private final Settings settings;
  private final Traffic traffic;
  private final ArrayDeque<PendingFrame> waiting = new ArrayDeque<>(2);
  private final ArrayDeque<PendingFrame> inFlight = new ArrayDeque<>(2);
  private final RoundTrip roundTrip;
  private long bytes;
  private long bytesInFlight;
  private long acknowledged;
  private long progressAt;
  private long backOff;
  private long retransmitAt = Long.MAX_VALUE;
  private long longestWait = Long.MAX_VALUE;

  /** The last frame that was in flight at the latest timeout. */
  private long doubtedUpTo;

  private boolean resendDoubted;

  /** The last frame that may be transmitted for now. */
  private long limit = Long.MAX_VALUE;

  LinkSender(Settings settings, Traffic traffic) {
    this.settings = settings;
    this.traffic = traffic;
    roundTrip = new RoundTrip(settings);
  }

  void add(Item item) {
    long weight = PendingFrame.weigh(item);
    PendingFrame last = waiting.peekLast();
    if (last == null || lastSequence() == limit || last.bytes + weight > PendingFrame.MOST_BYTES) {
      last = new PendingFrame();
      waiting.add(last);
    }
    last.items.add(item);
    last.bytes += weight;
    bytes += weight;
  }

  /** Keeps back what is added from now on, until {@link #resume}. */
  void pause() {
    limit = lastSequence();
  }

  void resume() {
    limit = Long.MAX_VALUE;
  }

  /** A node that leaves has only its patience, which one wait for a slow link could use up. */
  void hurry(long now) {
    longestWait = Math.max(1, settings.heartbeatInterval() / 4);
    retransmitAt = inFlight.isEmpty() ? retransmitAt : Math.min(retransmitAt, now + longestWait);
  }

  /** The weight of all that is not acknowledged. */
  long bytes() {
    return bytes;
  }

  long acknowledged() {
    return acknowledged;
  }

  /** The number of the frame that carries, or will carry, the latest item. */
  long lastSequence() {
    return acknowledged + inFlight.size() + waiting.size();
  }

  long retransmitAt() {
    return retransmitAt;
  }

  /** When the wait for an acknowledgement began, or {@code Long.MAX_VALUE} if there is none. */
  long stalledSince() {
    return inFlight.isEmpty() ? Long.MAX_VALUE : progressAt;
  }

  /** Takes a cumulative acknowledgement. One for a frame never sent is garbled, and is ignored. */
  void acknowledge(long upTo, long now, Consumer<List<Item>> arrived) {
    if (upTo <= acknowledged || upTo > acknowledged + inFlight.size()) {
      return;
    }
    long sentAt = inFlight.element().sentAt;
    boolean repeated = false;
    for (; acknowledged < upTo; acknowledged++) {
      PendingFrame freed = inFlight.remove();
      bytes -= freed.bytes;
      bytesInFlight -= freed.bytes;
      repeated |= freed.repeated;
      arrived.accept(freed.items);
    }
    if (repeated) {
      roundTrip.atMost(now - sentAt);
    } else {
      roundTrip.measured(now - sentAt);
    }
    resendDoubted = doubtedUpTo > upTo;
    restartTimer(now);
    if (resendDoubted) {
      // A peer that is only slow has the doubted frames, and its acknowledgements keep coming.
      retransmitAt = now + Math.max(settings.ackGap(), roundTrip.timeout() / 4);
    }
  }

  /** Transmits what has timed out, and as much that is new as the window allows. */
  void flush(long now, Wire wire) {
    if (now >= retransmitAt && resendDoubted) {
      resendDoubted = false;
      resend(doubtedUpTo, wire);
      doubtedUpTo = 0;
      retransmitAt = now + Math.min(backOff, longestWait);
    } else if (now >= retransmitAt) {
      // Only the oldest, since the peer may be down. Its answer shows what else is missing.
      doubtedUpTo = acknowledged + inFlight.size();
      resend(acknowledged + 1, wire);
      backOff = Math.min(2 * backOff, Math.max(settings.heartbeatInterval(), roundTrip.timeout()));
      retransmitAt = now + Math.min(backOff, longestWait);
    }
    while (!waiting.isEmpty()
        && acknowledged + inFlight.size() < limit
        && inFlight.size() < WINDOW_FRAMES
        && bytesInFlight < WINDOW_BYTES) {
      PendingFrame pending = waiting.remove();
      pending.sentAt = now;
      inFlight.add(pending);
      bytesInFlight += pending.bytes;
      if (inFlight.size() == 1) {
        restartTimer(now);
      }
      wire.transmit(acknowledged + inFlight.size(), pending.items);
    }
  }

  /** Visits each unacknowledged item in order, with whether it was ever transmitted. */
  void forEachItem(BiConsumer<Item, Boolean> visitor) {
    inFlight.forEach(pending -> pending.items.forEach(item -> visitor.accept(item, true)));
    waiting.forEach(pending -> pending.items.forEach(item -> visitor.accept(item, false)));
  }

  private void resend(long upTo, Wire wire) {
    long sequence = acknowledged;
    for (PendingFrame pending : inFlight) {
      if (++sequence > upTo) {
        return;
      }
      traffic.retransmissions++;
      pending.repeated = true;
      wire.transmit(sequence, pending.items);
    }
  }

  private void restartTimer(long now) {
    progressAt = now;
    backOff = roundTrip.timeout();
    retransmitAt = inFlight.isEmpty() ? Long.MAX_VALUE : now + Math.min(backOff, longestWait);
  }
}
