package io.drl.vertx.impl.protocol;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A hash table whose entries hold their own keys and links, owned by one thread. Every message is
 * looked up in two of these and every actor has one, so it allocates nothing per entry or look-up,
 * has no array while it is small, and shrinks again. An entry can be in one table at a time.
 */
public final class KeyedTable<E extends Keyed> {
  /** Up to this many entries form one chain, with no array. */
  private static final int FEW = 4;

  private static final int NEVER_SHRUNK = 128;

  private @Nullable Keyed only;
  private @Nullable Keyed @Nullable [] chains;
  private int size;

  public int size() {
    return size;
  }

  public @Nullable E get(long node, long serial) {
    for (Keyed entry = first(serial); entry != null; entry = entry.nextInTable) {
      if (entry.serial == serial && entry.node == node) {
        return cast(entry);
      }
    }
    return null;
  }

  /** Adds an entry whose key is absent. */
  public void add(E entry) {
    if (size >= (chains == null ? FEW : chains.length)) {
      resize(2 * size);
    }
    place(entry);
    size++;
  }

  /** Removes the entry if it is present. */
  public void remove(E entry) {
    Keyed removed = entry;
    Keyed before = null;
    for (Keyed each = first(removed.serial); each != removed; each = each.nextInTable) {
      if (each == null) {
        return;
      }
      before = each;
    }
    if (before == null) {
      setFirst(removed.serial, removed.nextInTable);
    } else {
      before.nextInTable = removed.nextInTable;
    }
    removed.nextInTable = null;
    size--;
    // Late and far, because moving each entry costs a cache miss and the thread is an event loop.
    if (chains != null && size < chains.length / 64 && chains.length > NEVER_SHRUNK) {
      resize(chains.length / 32);
    }
  }

  /** A copy of the entries, in an order that depends only on the calls made so far. */
  public List<E> toList() {
    List<E> entries = new ArrayList<>(size);
    for (Keyed first : allChains()) {
      for (Keyed entry = first; entry != null; entry = entry.nextInTable) {
        entries.add(cast(entry));
      }
    }
    return entries;
  }

  private @Nullable Keyed[] allChains() {
    return chains == null ? new @Nullable Keyed[] {only} : chains;
  }

  private void resize(int capacity) {
    @Nullable Keyed[] old = allChains();
    chains = new Keyed[capacity];
    only = null;
    for (Keyed first : old) {
      for (Keyed entry = first; entry != null; ) {
        Keyed next = entry.nextInTable;
        place(entry);
        entry = next;
      }
    }
  }

  private void place(Keyed entry) {
    entry.nextInTable = first(entry.serial);
    setFirst(entry.serial, entry);
  }

  private @Nullable Keyed first(long serial) {
    return chains == null ? only : chains[hash(serial) & (chains.length - 1)];
  }

  private void setFirst(long serial, @Nullable Keyed entry) {
    if (chains == null) {
      only = entry;
    } else {
      chains[hash(serial) & (chains.length - 1)] = entry;
    }
  }

  /**
   * Keeps close serials close. Actors that are made together mostly stop together, and then touch
   * few cache lines and few of the cards that the JVM's collector must scan.
   */
  private static int hash(long serial) {
    int low = (int) serial & 0xFF;
    return (int) (((serial >>> 8) * 0x9E3779B97F4A7C15L) >>> 32) + (low ^ (low >>> 4));
  }

  @SuppressWarnings("unchecked") // add() takes only an E
  private E cast(Keyed entry) {
    return (E) entry;
  }
}
