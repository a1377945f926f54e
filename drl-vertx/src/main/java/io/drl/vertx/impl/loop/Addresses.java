package io.drl.vertx.impl.loop;

import io.drl.vertx.codecs.Address;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Gives out one node's serials and addresses. An address names its event loop, so routing needs no
 * shared table. Thread-safe.
 */
public final class Addresses {
  private static final int BLOCK = 1024;

  private final long node;
  private final int loops;
  private final int loopBits;
  private final AtomicLong nextBlock = new AtomicLong(1);

  public Addresses(long node, int loops) {
    this.node = node;
    this.loops = loops;
    this.loopBits = Integer.SIZE - Integer.numberOfLeadingZeros(loops - 1);
  }

  /** The address of a node's system actor, which every other node can work out. */
  public static Address systemActor(long node) {
    return new Address(node, 1);
  }

  public Address make(long serial, int loop, boolean root) {
    return new Address(node, (((serial << loopBits) | loop) << 1) | (root ? 1 : 0));
  }

  /** The loop of a local address. One that was never given out maps to some loop too. */
  public int loopOf(Address address) {
    return Math.min((int) (address.serial() >>> 1) & ((1 << loopBits) - 1), loops - 1);
  }

  /** A source of serials for one thread, which touches the shared counter once per block. */
  public final class Serials {
    private long next;
    private long limit;

    public long next() {
      if (next == limit) {
        next = nextBlock.getAndAdd(BLOCK);
        limit = next + BLOCK;
      }
      return next++;
    }
  }
}
