package io.drl.vertx.benchmarks.workload;

import java.util.function.Consumer;

/** A chess board with queens on its first rows, as the attacked squares of the next. Immutable. */
public record Board(int size, int row, int columns, int left, int right) {
  public static final int WORKERS = 20;
  private static final int SHARED_ROWS = 4;

  public static Board empty(int size) {
    return new Board(size, 0, 0, 0, 0);
  }

  /** Hands out the boards with one more queen, or deeper down, counts the solutions itself. */
  public long work(Consumer<Board> handOut) {
    if (row >= SHARED_ROWS) {
      return solutions();
    }
    for (int free = all() & ~(columns | left | right); free != 0; free &= free - 1) {
      int queen = free & -free;
      handOut.accept(
          new Board(size, row + 1, columns | queen, (left | queen) << 1, (right | queen) >> 1));
    }
    return 0;
  }

  long solutions() {
    return count(all(), columns, left, right);
  }

  private int all() {
    return (1 << size) - 1;
  }

  private static long count(int all, int columns, int left, int right) {
    long found = columns == all ? 1 : 0;
    for (int free = all & ~(columns | left | right); free != 0; free &= free - 1) {
      int queen = free & -free;
      found += count(all, columns | queen, (left | queen) << 1, (right | queen) >> 1);
    }
    return found;
  }
}
