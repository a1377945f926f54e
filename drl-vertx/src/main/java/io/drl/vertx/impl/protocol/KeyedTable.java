package io.drl.vertx.impl.protocol;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A hash table whose entries hold their own keys, owned by one thread. Every message is looked up
 * in two of these and every actor has one, so it allocates nothing per entry or look-up, starts at
 * two slots and shrinks again.
 */
public final class KeyedTable<E extends Keyed> {
  private static final int SMALLEST = 2;
  private static final int NEVER_SHRUNK = 128;

  private @Nullable Keyed[] slots = new Keyed[SMALLEST];
  private int size;

  public int size() {
    return size;
  }

  public @Nullable E get(long node, long serial) {
    int mask = slots.length - 1;
    for (int i = home(serial, mask); ; i = (i + 1) & mask) {
      Keyed entry = slots[i];
      if (entry == null) {
        return null;
      }
      if (entry.serial == serial && entry.node == node) {
        return cast(entry);
      }
    }
  }

  /** Adds an entry whose key is absent. */
  public void add(E entry) {
    if (++size * 2 > slots.length) {
      resize(slots.length * 2);
    }
    place(entry);
  }

  /** Removes the entry if it is present. */
  public void remove(E entry) {
    int mask = slots.length - 1;
    int gap = home(entry.serial, mask);
    for (; slots[gap] != entry; gap = (gap + 1) & mask) {
      if (slots[gap] == null) {
        return;
      }
    }
    // Pull back each later entry of the run whose probe would otherwise end at the gap.
    Keyed later;
    for (int i = (gap + 1) & mask; (later = slots[i]) != null; i = (i + 1) & mask) {
      if (((i - home(later.serial, mask)) & mask) >= ((i - gap) & mask)) {
        slots[gap] = later;
        gap = i;
      }
    }
    slots[gap] = null;
    // Late and far, because moving each entry costs a cache miss and the thread is an event loop.
    if (--size < slots.length / 128 && slots.length > NEVER_SHRUNK) {
      resize(slots.length / 32);
    }
  }

  /** A copy of the entries, in an order that depends only on the calls made so far. */
  public List<E> toList() {
    List<E> entries = new ArrayList<>(size);
    for (Keyed entry : slots) {
      if (entry != null) {
        entries.add(cast(entry));
      }
    }
    return entries;
  }

  private void resize(int capacity) {
    @Nullable Keyed[] old = slots;
    slots = new Keyed[capacity];
    for (Keyed entry : old) {
      if (entry != null) {
        place(entry);
      }
    }
  }

  private void place(Keyed entry) {
    int mask = slots.length - 1;
    int i = home(entry.serial, mask);
    while (slots[i] != null) {
      i = (i + 1) & mask;
    }
    slots[i] = entry;
  }

  /**
   * Takes middle bits, not the top ones: keys copied in slot order from a larger table would
   * otherwise pile up at one end of a smaller one.
   */
  private static int home(long serial, int mask) {
    return (int) ((serial * 0x9E3779B97F4A7C15L) >>> 32) & mask;
  }

  @SuppressWarnings("unchecked") // add() takes only an E
  private E cast(Keyed entry) {
    return (E) entry;
  }
}
