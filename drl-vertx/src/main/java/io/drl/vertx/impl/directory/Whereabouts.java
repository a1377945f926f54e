package io.drl.vertx.impl.directory;

/**
 * What a node answers when it is asked for a key.
 *
 * @param <A> a reference to an actor
 */
public sealed interface Whereabouts<A> {
  record Found<A>(A actor) implements Whereabouts<A> {}

  /** The key is with that node, or with none if that is 0. */
  record Elsewhere<A>(long node) implements Whereabouts<A> {}

  record Failed<A>(Throwable cause) implements Whereabouts<A> {}
}
