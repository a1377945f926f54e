package io.drl.vertx.impl.loop;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A first-in first-out queue of any length, owned by one thread.
 *
 * <p>It uses each small array once. One long-lived ring would stay as large as the largest burst,
 * and the JVM's collector would have to track every message stored in it.
 */
final class WorkQueue {
  private static final int CHUNK = 256;

  /** The last slot of a chunk points to the next chunk. */
  private @Nullable Object[] head = new Object[CHUNK + 1];

  private @Nullable Object[] tail = head;
  private int read;
  private int write;
  private int size;

  /** Work that goes before all in the chunks, the latest first. */
  private final ArrayDeque<Object> ahead = new ArrayDeque<>();

  /** Other threads get an estimate. */
  int size() {
    return size;
  }

  void addFirst(Object work) {
    ahead.push(work);
    size++;
  }

  void addLast(Object work) {
    if (write == CHUNK) {
      @Nullable Object[] next = new Object[CHUNK + 1];
      tail[CHUNK] = next;
      tail = next;
      write = 0;
    }
    tail[write++] = work;
    size++;
  }

  /** Moves some of the work that was added last to the front. */
  void bringForward(Predicate<Object> urgent) {
    List<Object> first = List.copyOf(ahead);
    size -= ahead.size();
    ahead.clear();
    List<Object> found = new ArrayList<>();
    for (int left = size; left > 0; left--) {
      Object work = Objects.requireNonNull(poll());
      if (urgent.test(work)) {
        found.add(work);
      } else {
        addLast(work);
      }
    }
    ahead.addAll(first);
    ahead.addAll(found);
    size += ahead.size();
  }

  /** Visits every so-manyth item of those that were added last. */
  void sample(int step, Consumer<Object> visit) {
    @Nullable Object[] chunk = head;
    int place = read;
    for (int left = size - ahead.size(); left > 0; left -= step, place += step) {
      for (; place >= CHUNK; place -= CHUNK) {
        chunk = (Object[]) Objects.requireNonNull(chunk[CHUNK]);
      }
      visit.accept(Objects.requireNonNull(chunk[place]));
    }
  }

  @Nullable Object poll() {
    if (size == 0) {
      return null;
    }
    size--;
    if (!ahead.isEmpty()) {
      return ahead.pop();
    }
    if (read == CHUNK) {
      @Nullable Object[] used = head;
      head = (Object[]) Objects.requireNonNull(used[CHUNK]);
      used[CHUNK] = null; // or a chunk that has grown old would keep all later ones
      read = 0;
    }
    Object work = head[read];
    head[read++] = null;
    return work;
  }
}
