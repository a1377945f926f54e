package io.drl.vertx.impl.loop;

import io.drl.vertx.codecs.Address;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/** How many messages may wait for one actor, and the writes that it has refused. On its loop. */
public final class MailboxLimit {
  /** 0 for any number. */
  public final int capacity;

  private record Batch(Address sender, int id) {}

  /** Each count stays until the flush of its batch. */
  private final Map<Batch, Integer> refusedWrites = new HashMap<>(0);

  public MailboxLimit(int capacity) {
    this.capacity = capacity;
  }

  public boolean isReached(int waiting) {
    return capacity != 0 && waiting >= capacity;
  }

  public void refusedWrite(Address sender, int batch) {
    refusedWrites.merge(new Batch(sender, batch), 1, Integer::sum);
  }

  public int takeRefusedWrites(Address sender, int batch) {
    return Objects.requireNonNullElse(refusedWrites.remove(new Batch(sender, batch)), 0);
  }
}
