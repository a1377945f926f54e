package io.drl.vertx.codecs;

import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.LongStream;

/** An immutable set of node incarnations, at eight bytes each. */
public final class NodeSet {
  public static final NodeSet EMPTY = new NodeSet(new long[0]);

  private final long[] sorted;

  private NodeSet(long[] sorted) {
    this.sorted = sorted;
  }

  public static NodeSet of(long... nodes) {
    long[] all = nodes.clone();
    Arrays.sort(all);
    int size = 0;
    for (long node : all) {
      if (size == 0 || node != all[size - 1]) {
        all[size++] = node;
      }
    }
    return new NodeSet(size == all.length ? all : Arrays.copyOf(all, size));
  }

  public boolean contains(long node) {
    return sorted.length != 0 && Arrays.binarySearch(sorted, node) >= 0;
  }

  public boolean containsAll(NodeSet other) {
    for (long node : other.sorted) {
      if (!contains(node)) {
        return false;
      }
    }
    return true;
  }

  /** The union, which is one of the two sets itself if that covers the other. */
  public NodeSet union(NodeSet other) {
    if (containsAll(other)) {
      return this;
    }
    return other.containsAll(this)
        ? other
        : of(LongStream.concat(stream(), other.stream()).toArray());
  }

  public NodeSet minus(NodeSet other) {
    return new NodeSet(stream().filter(node -> !other.contains(node)).toArray());
  }

  public int size() {
    return sorted.length;
  }

  public boolean isEmpty() {
    return sorted.length == 0;
  }

  /** The members in ascending order. */
  public LongStream stream() {
    return LongStream.of(sorted);
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof NodeSet that && Arrays.equals(sorted, that.sorted);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(sorted);
  }

  @Override
  public String toString() {
    return stream().mapToObj(Long::toHexString).collect(Collectors.joining(", ", "{", "}"));
  }
}
