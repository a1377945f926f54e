package io.drl.vertx.impl.message;

import io.drl.vertx.ActorRef;

/**
 * Converts between core references and their generated RxJava wrappers, on any thread. Only the
 * nested class links to the wrapper, so RxJava need not be present until one is met.
 */
public final class RxRefs {
  private static final String WRAPPER = "io.drl.vertx.rxjava3.ActorRef";

  private RxRefs() {}

  public static boolean isWrapper(Class<?> type) {
    return type.getName().equals(WRAPPER);
  }

  public static ActorRef<?> unwrap(Object wrapper) {
    return Linked.unwrap(wrapper);
  }

  /** Wraps a reference that another node sent as an Rx one. */
  public static Object wrap(ActorRef<?> ref) {
    try {
      return Linked.wrap(ref);
    } catch (LinkageError absent) {
      throw new IllegalStateException(
          "The message holds an RxJava reference. Add io.vertx:vertx-rx-java3 to this node.",
          absent);
    }
  }

  /** Wraps a reference with the type argument of another wrapper. */
  static Object wrapLike(Object wrapper, ActorRef<?> ref) {
    return Linked.wrapLike(wrapper, ref);
  }

  private static final class Linked {
    static ActorRef<?> unwrap(Object wrapper) {
      return ((io.drl.vertx.rxjava3.ActorRef<?>) wrapper).getDelegate();
    }

    static Object wrap(ActorRef<?> ref) {
      return io.drl.vertx.rxjava3.ActorRef.newInstance(ref);
    }

    static Object wrapLike(Object wrapper, ActorRef<?> ref) {
      return io.drl.vertx.rxjava3.ActorRef.newInstance(
          ref, ((io.drl.vertx.rxjava3.ActorRef<?>) wrapper).__typeArg_0);
    }
  }
}
