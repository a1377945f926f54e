package io.drl.vertx.impl.cluster;

import io.drl.vertx.codecs.Item;
import java.util.ArrayDeque;
import java.util.List;
import java.util.function.BiConsumer;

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
  private long bytes;
  private long bytesInFlight;
  private long acknowledged;
  private long progressAt;
  private long backOff;
  private long retransmitAt = Long.MAX_VALUE;

  /** The last frame that was in flight at the latest timeout. */
  private long doubtedUpTo;

  private boolean resendDoubted;

  /** The last frame that may be transmitted for now. */
  private long limit = Long.MAX_VALUE;

  LinkSender(Settings settings, Traffic traffic) {
    this.settings = settings;
    this.traffic = traffic;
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
  void acknowledge(long upTo, long now) {
    if (upTo <= acknowledged || upTo > acknowledged + inFlight.size()) {
      return;
    }
    for (; acknowledged < upTo; acknowledged++) {
      long freed = inFlight.remove().bytes;
      bytes -= freed;
      bytesInFlight -= freed;
    }
    resendDoubted = doubtedUpTo > upTo;
    restartTimer(now);
    if (resendDoubted) {
      // A peer that is only slow has the doubted frames, and its acknowledgements keep coming.
      retransmitAt = now + settings.ackGap();
    }
  }

  /** Transmits what has timed out, and as much that is new as the window allows. */
  void flush(long now, Wire wire) {
    if (now >= retransmitAt && resendDoubted) {
      resendDoubted = false;
      resend(doubtedUpTo, wire);
      doubtedUpTo = 0;
      retransmitAt = now + backOff;
    } else if (now >= retransmitAt) {
      // Only the oldest, since the peer may be down. Its answer shows what else is missing.
      doubtedUpTo = acknowledged + inFlight.size();
      resend(acknowledged + 1, wire);
      backOff = Math.min(2 * backOff, settings.heartbeatInterval());
      retransmitAt = now + backOff;
    }
    while (!waiting.isEmpty()
        && acknowledged + inFlight.size() < limit
        && inFlight.size() < WINDOW_FRAMES
        && bytesInFlight < WINDOW_BYTES) {
      PendingFrame pending = waiting.remove();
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
      wire.transmit(sequence, pending.items);
    }
  }

  private void restartTimer(long now) {
    progressAt = now;
    backOff = settings.retransmitAfter();
    retransmitAt = inFlight.isEmpty() ? Long.MAX_VALUE : now + backOff;
  }
}
