package io.drl.vertx.impl.loop;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.ShardMessage;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Gives out one node's serials and addresses. An address names its event loop, so routing needs no
 * shared table. Thread-safe.
 */
public final class Addresses {
  private static final int BLOCK = 1024;

  /** The serials up to this one are the system actor's and the shards'. */
  private static final long LAST_FIXED = 2L * ShardMessage.SHARDS + 1;

  private final long node;
  private final int loops;
  private final int loopBits;
  private final AtomicLong nextBlock = new AtomicLong(ShardMessage.SHARDS + 1);

  public Addresses(long node, int loops) {
    this.node = node;
    this.loops = loops;
    this.loopBits = Integer.SIZE - Integer.numberOfLeadingZeros(loops - 1);
  }

  /** The address of a node's system actor, which every other node can work out. */
  public static Address systemActor(long node) {
    return new Address(node, 1);
  }

  /**
   * The root that takes a shard's messages on a node, and owns their references until it passes
   * them on. The outside code of one loop stands for it.
   */
  public static Address shard(long node, int shard) {
    return new Address(node, 2L * shard + 3);
  }

  /** For a local address. */
  public static boolean isShard(Address address) {
    return address.serial() <= LAST_FIXED && address.serial() > 1;
  }

  public Address make(long serial, int loop, boolean root) {
    return new Address(node, (((serial << loopBits) | loop) << 1) | (root ? 1 : 0));
  }

  /** The loop of a local address. One that was never given out maps to some loop too. */
  public int loopOf(Address address) {
    if (address.serial() <= LAST_FIXED) {
      return Math.floorMod(address.serial() >>> 1, loops);
    }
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
