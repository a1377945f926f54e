package io.drl.vertx.impl.detection;

import org.jspecify.annotations.Nullable;

/**
 * Who cites whom, as link-cut trees: the root above an actor is found in amortized logarithmic
 * time, however long the chain of reasons. Owned by the aggregator's thread.
 *
 * <p>Each path of a tree is a splay tree with its ancestors to the left. At the top of a splay
 * tree, {@code up} is the parent of the whole path.
 */
final class Forest {
  private final Work work;

  Forest(Work work) {
    this.work = work;
  }

  /** Hangs the root of one tree under a member of another. */
  void link(Vertex root, Vertex parent) {
    splay(root);
    root.up = parent;
  }

  /** Makes a vertex the root of its own subtree, which it may be already. */
  void cut(Vertex vertex) {
    splay(vertex);
    if (vertex.left != null) {
      vertex.left.up = vertex.up;
      vertex.left = null;
    }
    vertex.up = null;
  }

  Vertex root(Vertex vertex) {
    Vertex below = null;
    for (Vertex each = vertex; each != null; each = each.up) {
      work.visit();
      splay(each);
      each.right = below;
      below = each;
    }
    splay(vertex);
    Vertex root = vertex;
    while (root.left != null) {
      root = root.left;
    }
    splay(root);
    return root;
  }

  private void splay(Vertex vertex) {
    for (Vertex parent; (parent = splayParent(vertex)) != null; ) {
      work.visit();
      Vertex grandparent = splayParent(parent);
      if (grandparent == null) {
        rotate(vertex, parent);
      } else if ((grandparent.left == parent) == (parent.left == vertex)) {
        rotate(parent, grandparent);
        rotate(vertex, parent);
      } else {
        rotate(vertex, parent);
        rotate(vertex, grandparent);
      }
    }
  }

  private static @Nullable Vertex splayParent(Vertex vertex) {
    Vertex up = vertex.up;
    return up != null && (up.left == vertex || up.right == vertex) ? up : null;
  }

  private static void rotate(Vertex vertex, Vertex parent) {
    Vertex above = parent.up;
    if (above != null && above.left == parent) {
      above.left = vertex;
    } else if (above != null && above.right == parent) {
      above.right = vertex;
    }
    Vertex moved;
    if (parent.left == vertex) {
      moved = vertex.right;
      parent.left = moved;
      vertex.right = parent;
    } else {
      moved = vertex.left;
      parent.right = moved;
      vertex.left = parent;
    }
    if (moved != null) {
      moved.up = parent;
    }
    vertex.up = above;
    parent.up = vertex;
  }
}
